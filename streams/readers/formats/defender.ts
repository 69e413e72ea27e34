import { isObject } from "../tables/preset.ts";
import { failureIn } from "../../values/status.ts";
import type { Format } from "./format.ts";

/** The table EmailEvents of advanced hunting, and the export of Explorer. */
export const DEFENDER: Format<"defender"> = {
  name: "defender",
  presets: [{
    title: "Microsoft Defender's mail events",
    keys: {
      from: "senderfromaddress senderaddress sendermailfromaddress",
      to: "recipientemailaddress recipients",
      time: "timestamp timestamputc timegenerated timegeneratedutc emaildateutc emaildate",
      id: "internetmessageid networkmessageid",
    },
    marks: ["deliveryaction deliverylocation"],
    // Mail in the junk folder has arrived, and so has mail whose attachment was replaced.
    refusal: (cell) => failureIn(cell("deliverylocation")) ?? failureIn(cell("deliveryaction")),
    // The streaming API wraps each row.
    flatten: ({ category, properties }) =>
      category === "AdvancedHunting-EmailEvents" && isObject(properties) ? properties : undefined,
    aside: ({ category }) =>
      /^AdvancedHunting-(?!EmailEvents$)/.test(String(category)) ? "of another table" : undefined,
  }],
};

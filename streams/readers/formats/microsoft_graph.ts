import type { Format } from "./format.ts";

const DAY_MS = 86_400_000;
const CHANGEABLE =
  /^(?:isRead|flag|categories|importance|inferenceClassification|parentFolderId|changeKey|lastModifiedDateTime)$/;

/** Graph's message traces are those of `microsoft365`. */
export const MICROSOFT_GRAPH: Format<"microsoft-graph"> = {
  name: "microsoft-graph",
  presets: [{
    title: "mail from Microsoft Graph",
    keys: {
      from: "from sender",
      to: "torecipients",
      time: "sentdatetime receiveddatetime",
      id: "internetmessageid id",
    },
    marks: [],
    // The time of sending comes from the sender's own clock.
    flatten(record) {
      const { sentDateTime, receivedDateTime } = record;
      if (typeof sentDateTime !== "string") return undefined;
      const isAhead = Date.parse(sentDateTime) - Date.parse(String(receivedDateTime)) > DAY_MS;
      return isAhead ? { ...record, sentDateTime: receivedDateTime } : undefined;
    },
    // A delta query lists what is gone by its id alone, and what has changed by those fields.
    aside(record) {
      if ("@removed" in record) return "removed";
      const fields = Object.keys(record).filter((key) => !/^(?:@odata\.|id$)/.test(key));
      const isChange = "id" in record && fields.every((key) => CHANGEABLE.test(key));
      return isChange && (fields.length > 0 || "@odata.type" in record)
        ? "only changed"
        : undefined;
    },
  }],
};

import { hasX500 } from "../addresses.ts";
import { Head } from "../head.ts";
import type { MsgItem } from "./msg_file.ts";
import type { TextOf } from "./msg_text.ts";

const [HEADERS, FLAGS, DELIVERY_TIME, RECIPIENT_TYPE] = [0x007d, 0x0e07, 0x0e06, 0x0c15];
const UNSENT = 8;
const PLAIN_HEADERS = {
  subject: 0x0037,
  date: 0x0039,
  "message-id": 0x1035,
  "in-reply-to": 0x1042,
  references: 0x1039,
};
/** A person has a name, an address that may be Exchange's own, and then perhaps one for SMTP. */
const AUTHOR = { name: 0x0042, address: 0x0065, smtp: 0x5d02 };
const SENDER = { name: 0x0c1a, address: 0x0c1f, smtp: 0x5d01 };
const RECIPIENT = { name: 0x3001, address: 0x3003, smtp: 0x39fe };

type Person = Record<keyof typeof AUTHOR, string>;

/** The headers that a message came with. Its properties give those that it lacks, or all. */
export function headOf(message: MsgItem, text: TextOf): Head {
  const head = new Head();
  for (const line of text(HEADERS).trimStart().split(/\r?\n\r?\n/, 1)[0].split(/\r?\n/)) {
    head.add(line);
  }
  const fill = (name: string, value: string) => {
    if (value !== "" && head.get(name) === "") head.fields.set(name, value);
  };
  const fillPeople = (name: string, value: string) => {
    if (value !== "" && !head.get(name).includes("@")) head.fields.set(name, value);
  };
  for (const [name, property] of Object.entries(PLAIN_HEADERS)) fill(name, text(property));
  if (Number(message.get(FLAGS).value) & UNSENT) fill("x-unsent", "1");
  else fill("received", text(DELIVERY_TIME));

  const personIn = ({ name, address, smtp }: typeof AUTHOR, item = message): Person => ({
    name: text(name, item),
    address: text(address, item),
    smtp: text(smtp, item),
  });
  const [author, sender] = [personIn(AUTHOR), personIn(SENDER)];
  const recipients = message.recipients.map((item) => ({
    ...personIn(RECIPIENT, item),
    // The library has no name for the type of a recipient of a resending, which has more bits set.
    type: [undefined, "to", "cc", "bcc"][Number(item.get(RECIPIENT_TYPE).value) & 3] ??
      text(RECIPIENT_TYPE, item),
  }));
  const from = author.smtp || author.address ? author : sender;
  const known = [from, sender, ...recipients]
    .find(({ address, smtp }) => smtp && address.toUpperCase() === from.address.toUpperCase());
  fillPeople("from", written(known ?? from));
  for (const type of ["to", "cc", "bcc"]) {
    fillPeople(type, recipients.filter((one) => one.type === type).map(written).join(", "));
  }
  return head;
}

function written({ name, address, smtp }: Person): string {
  const best = [smtp, address].find((text) => text.includes("@") || hasX500(text));
  return best === undefined ? name.replaceAll(",", "") : `<${best.replace(/^<(.*)>$/, "$1")}>`;
}

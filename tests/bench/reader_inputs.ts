// The generated stream of messages, written in each format and with the options that users set.
import type { ReadOptions } from "../../mod.ts";
import { workbook } from "../readers/workbooks.ts";
import { generate, ONE_MILLION, type StreamSize, TEN_MILLION } from "./generator.ts";

interface Message {
  readonly number: number;
  readonly from: number;
  readonly to: number;
  readonly time: number;
}

export interface ReaderInput {
  readonly size?: StreamSize;
  readonly head?: string;
  readonly tail?: string;
  readonly line: (message: Message) => string;
  /** Turns the text into the file's bytes. */
  readonly pack?: (text: string) => Uint8Array;
  readonly options?: ReadOptions;
  /** A query that gives DuckDB's reading of the file at `$1`, as id, sender, recipient and time. */
  readonly duck?: string;
  /** The release does not read this, or reads other edges. */
  readonly isNew?: boolean;
}

const SMALLER = { edges: 200_000, vertices: 20_000 };
const START = Date.UTC(2024, 0, 1) / 1000;

export const address = (vertex: number) => `user${vertex}@example.com`;
const phone = (vertex: number) =>
  `(${202 + vertex % 8}) 55${vertex % 10}-${String(Math.floor(vertex / 10)).padStart(4, "0")}`;
const iso = (time: number) => new Date((START + time) * 1000).toISOString().replace(".000", "");
const local = (time: number) => iso(time).slice(0, -1).replace("T", " ");
const mailDate = (time: number) => new Date((START + time) * 1000).toUTCString();
const cells = (
  { number, from, to, time }: Message,
) => [`m${number}`, address(from), address(to), iso(time)];
const record = (message: Message) => {
  const [id, from, to, time] = cells(message);
  return { id, from, to, time };
};
const party = (vertex: number) => ({ emailAddress: { address: address(vertex) } });
const mail = ({ number, from, to, time }: Message) =>
  `Message-ID: <m${number}@example.com>\nFrom: ${address(from)}\nTo: ${address(to)}\nDate: ${
    mailDate(time)
  }\n\nHello\n`;

const HEAD = "id,from,to,time\n";
const CSV = { head: HEAD, line: (message: Message) => cells(message).join(",") };
const COLUMNS = "columns = { id: 'TEXT', \"from\": 'TEXT', \"to\": 'TEXT', time: 'TIMESTAMP' }";
const FROM_CSV = `FROM read_csv($1, header = true, ${COLUMNS})`;
const FROM_JSON = `FROM read_json($1, ${COLUMNS})`;
const INTEGERS = {
  size: TEN_MILLION,
  line: ({ from, to, time }: Message) => `${from} ${to} ${time}`,
  duck:
    "SELECT NULL, * FROM read_csv($1, delim = ' ', columns = { a: 'INT', b: 'INT', t: 'BIGINT' })",
};
const ALIASES = Object.fromEntries(
  Array.from({ length: 1000 }, (_, i) => [`person${i}`, [address(2 * i), address(2 * i + 1)]]),
);

export const READER_INPUTS: Record<string, ReaderInput> = {
  "integers": INTEGERS,
  "integers of nine digits": {
    ...INTEGERS,
    size: ONE_MILLION,
    line: ({ from, to, time }) => `${1e8 + 977 * from} ${1e8 + 977 * to} ${START + time}`,
  },
  "CSV": { ...CSV, duck: FROM_CSV },
  "CSV, quoted": {
    head: HEAD,
    line: (message) => `"${cells(message).join('","')}"`,
    duck: FROM_CSV,
  },
  "CSV, three recipients": {
    head: HEAD,
    line: ({ number, from, to, time }) =>
      `m${number},${address(from)},${[to, to + 1, to + 2].map(address).join(";")},${iso(time)}`,
    duck: `SELECT id, "from", unnest(string_split("to", ';')), time ${FROM_CSV}`,
  },
  "CSV, --timezone": {
    head: HEAD,
    line: (message) => cells(message).with(3, local(message.time)).join(","),
    options: { timezone: "Europe/Paris" },
  },
  "CSV, --region": {
    head: HEAD,
    line: ({ number, from, to, time }) => `m${number},${phone(from)},${phone(to)},${iso(time)}`,
    options: { region: "US" },
  },
  "CSV, --aliases": { ...CSV, options: { aliases: ALIASES }, isNew: true },
  "CSV, status and text": {
    head: "id,from,to,time,status,body\n",
    line: (message) =>
      `${cells(message)},${message.number % 20 ? "delivered" : "failed"},"Olá, see\nyou"`,
    isNew: true,
  },
  "CSV, date and clock": {
    head: "id,from,to,date,time\n",
    line: (message) => cells(message).with(3, local(message.time).replace(" ", ",")).join(","),
  },
  "CSV, US dates": {
    head: HEAD,
    line: (message) =>
      cells(message).with(3, local(message.time).replace(/(\d+)-(\d+)-(\d+)/, "$2/$3/$1")).join(
        ",",
      ),
  },
  "JSON Lines": { line: (message) => JSON.stringify(record(message)), duck: FROM_JSON },
  "JSON, indented": {
    head: "[\n",
    line: (message) => `${JSON.stringify([record(message)], null, 2).slice(2, -2)},`,
    pack: (text) => new TextEncoder().encode(`${text.slice(0, -2)}\n]\n`),
    duck: FROM_JSON,
  },
  "xlsx": {
    size: SMALLER,
    ...CSV,
    pack: (text) => workbook({ Mail: text.trim().split("\n").map((line) => line.split(",")) }),
    isNew: true,
  },
  "twilio": {
    size: SMALLER,
    head: "Sid,From,To,SentDate,Status\n",
    line: ({ number, from, to, time }) =>
      `SM${number},+${12025500000 + from},+${12025500000 + to},${iso(time)},delivered`,
  },
  "exchange": {
    size: SMALLER,
    head: "#Fields: message-id,sender-address,recipient-address,date-time,event-id,message-info\n",
    line: (message) => `${cells(message)},DELIVER,${iso(message.time - 1)};SRV=mx`,
  },
  "microsoft365": {
    size: SMALLER,
    head: "MessageId,SenderAddress,RecipientAddress,Received,Status\n",
    line: (message) => `${cells(message)},Delivered`,
  },
  "google-workspace": {
    size: SMALLER,
    head: "Message ID,Sender,Recipient address,Event date,Start date,Event status\n",
    line: (message) => `${cells(message)},${iso(message.time - 1)},DELIVERED`,
  },
  "defender": {
    size: SMALLER,
    head: "InternetMessageId,SenderFromAddress,RecipientEmailAddress,Timestamp,DeliveryAction\n",
    line: (message) => `${cells(message)},Delivered`,
    isNew: true,
  },
  "microsoft-graph": {
    size: SMALLER,
    line: ({ number, from, to, time }) =>
      JSON.stringify({
        id: `m${number}`,
        sentDateTime: iso(time),
        from: party(from),
        toRecipients: [party(to)],
      }),
    isNew: true,
  },
  "ses": {
    size: SMALLER,
    line: ({ number, from, to, time }) =>
      JSON.stringify({
        eventType: "Delivery",
        mail: { timestamp: iso(time), source: address(from), messageId: `m${number}` },
        delivery: { timestamp: iso(time + 1), recipients: [address(to)] },
      }),
    isNew: true,
  },
  "mbox": { size: SMALLER, line: (message) => `From - Tue Mar  5 09:15:01 2024\n${mail(message)}` },
  "mails in cells": {
    size: SMALLER,
    head: "file,message\n",
    line: (message) => `${message.number},"${mail(message)}"`,
    isNew: true,
  },
  "android-sms": {
    size: SMALLER,
    head: "<smses>\n",
    line: ({ number, to, time }) =>
      `<sms address="+${12025500000 + to}" date="${(START + time) * 1000}" type="${
        1 + number % 2
      }" body="Hello" />`,
    tail: "</smses>",
  },
};

export function writeInput(
  { size = ONE_MILLION, head = "", tail = "", line, pack }: ReaderInput,
  path: string,
): void {
  Deno.writeTextFileSync(path, head);
  let text = "";
  let number = 0;
  generate(size, (from, to, time) => {
    text += `${line({ number: number++, from, to, time })}\n`;
    if (text.length < 1 << 20) return;
    Deno.writeTextFileSync(path, text, { append: true });
    text = "";
  });
  Deno.writeTextFileSync(path, text + tail, { append: true });
  if (pack) Deno.writeFileSync(path, pack(Deno.readTextFileSync(path)));
}

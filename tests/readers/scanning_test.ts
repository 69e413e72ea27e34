// `readGraph` and `serve` scan tables and JSON on their bytes; `readEdges` never does. They must agree.
import { Buffer } from "node:buffer";
import { TemporalGraph } from "../../lib/graph/temporal_graph.ts";
import { Sample } from "../../streams/readers/parsing/doubts/sample.ts";
import { readGraph } from "../../streams/readers/read_graph.ts";
import { readBatches } from "../../streams/readers/sources/batches.ts";
import { RowReader } from "../../streams/readers/tables/row_reader.ts";
import { deepEqual, ok } from "../deps/assert.ts";
import { fc } from "../deps/fast_check.ts";
import { cut, refusal, sizes } from "./pieces.ts";
import { streamOf, utf8 } from "./support.ts";

// The rows by which a read is judged are never scanned, and these tables have no others.
Object.defineProperty(Sample.prototype, "hasRoom", { get: () => false });

const mostly = (usual, odd, weight = 6) =>
  fc.oneof({ arbitrary: usual, weight }, fc.constantFrom(...odd));

const NAMES = mostly(
  fc.oneof(fc.nat(12).map(String), fc.nat(12).map((n) => `u${n}@example.com`)),
  [
    ..."007 -3 1.5 999999999 4294967297 16777216 2025550100 +12025550100 612345678 +34612345678"
      .split(" "),
    ..."NULL NA Zoë Zoe\u0308 \u00a0 \ufeffa #x '=1 '+12025550100 U1@Example.com System.String[] 1.2E+10 9:15"
      .split(" "),
    ...[
      "",
      " ",
      " 4",
      "(202) 555-0100",
      "Ann <u1@example.com>",
      '"Lee, Ann" <u2@example.com>',
      "Lee, Ann",
    ],
    ...[
      "a;b",
      "1,2,1",
      "a,",
      ";a",
      "a;NULL",
      "Ann;bob",
      "a|b",
      "a\nb",
      "a\r\nb",
      'a "b"',
      "[a, b]",
      "a\\",
      ..."[] ['a'] {u1@example.com} frozenset({'a'}) 2025550100.0 '2025550100' /o=A/cn=B".split(
        " ",
      ),
    ],
    ...[
      "u1@example.com; U1@example.com, +12025550100",
      "Bob Lee, Ann <u1@example.com>",
      "Ann <u1@example.com>, 3",
    ],
    ...["u1@example.com u2@example.com", "x".repeat(600), "x".repeat(5000)],
  ],
  2,
);
const ISO = fc.tuple(
  fc.constantFrom(
    "2024-03-05",
    "2024-10-27",
    "2024-03-31",
    "2024-02-29",
    "1969-12-31",
    "2250-01-01",
  ),
  fc.constantFrom("T", " "),
  fc.constantFrom("09:15:00", "02:30:00", "23:59:59", "24:00:00", "23:59:60"),
  fc.constantFrom("", "", ".1", ".123", ".123456", ".1230000", ".123456789", ".000"),
  fc.constantFrom("", "Z", "+01:00", "-0830", " UTC"),
).map((parts) => parts.join(""));
const DAYS = fc.constantFrom(
  ..."2024-03-31 2024-10-27 03/05/2024 3/15/2024 15/3/24 10/27/69 1/1/70 27.10.2024".split(" "),
  ..."2/30/2024 3/5/202 3/5/20245 3/5.2024 3/x/2024 3/5/ 0/0/00 3/5/0024 2024-03-0".split(" "),
);
const CLOCKS = fc.tuple(
  mostly(fc.constantFrom("9:15", "02:30:00", "12:00:01.25", "0:05", "13:15"), ["9:5", "9:15.5"]),
  mostly(fc.constantFrom("", "", " AM", " PM", "PM", "Z", "-0830"), [" pm", " XM", "+01:00", ":"]),
).map((parts) => parts.join(""));
const DATES = fc.tuple(DAYS, mostly(fc.constant(" "), ["T", ""]), CLOCKS).map((parts) =>
  parts.join("")
);
const TIMES = mostly(fc.oneof(fc.nat(30).map(String), ISO, DATES), [
  ..."007 -3 1.5 1. 1,5 45356 20240305 1700000000 1700000000.25 1700000000123 1700000000123.5"
    .split(" "),
  ..."1700000000123456 20240305091501 05/03/2024 15/03/2024 2023-02-29T09:15:00 2024-03-05".split(
    " ",
  ),
  ...["", " 4", "soon", "2024-03-05T09:15:00+24:00", "2024-03-05T09:15:00.", "0001-01-01T00:00:00"],
]);
const TEXTS = mostly(fc.nat(99).map((n) => `m${n}`), [
  "",
  " m ",
  "é",
  "'=m",
  'a"b',
  "a\\b",
  "a,\nb",
  "\t",
  "a\rb",
  "7",
  "x".repeat(5000),
], 3);
const CELLS = {
  from: NAMES,
  to: NAMES,
  cc: fc.oneof(fc.constant(""), NAMES),
  time: TIMES,
  date: fc.oneof(TIMES, DAYS),
  "Sent (PST)": TIMES,
  arrival: fc.oneof(TIMES, fc.constantFrom("", "2260-01-01T00:00:00")),
  hour: mostly(CLOCKS, ["091500", "500", ""], 2),
  tz: fc.constantFrom("UTC", "Europe/Paris", "", "Mars"),
  id: TEXTS,
  body: TEXTS,
  status: fc.constantFrom("ok", "ok", "", "Failed", "no-answer", "1"),
  isDraft: fc.constantFrom("false", "false", "true", "1", ""),
};
const HEADERS = [
  "from,to,time",
  "id,from,to,time",
  "time,body,to,from",
  "from,to,cc,date,id",
  "to,from,time,arrival",
  "status,from,to,time,isDraft,body",
  "from,to,date,hour,tz",
  "from,to,date,hour",
  "hour,date,from,to,arrival",
  "from,to,Sent (PST)",
].map((header) => header.split(","));
const OPTIONS = fc.record({
  skipBadRows: mostly(fc.constant(true), [false], 3),
  keepUndelivered: mostly(fc.constant(false), [true]),
  timeUnit: mostly(fc.constant(undefined), ["s", "ms", "us", "excel"], 3),
  timezone: fc.constantFrom(undefined, "Europe/Paris"),
  dateOrder: fc.constantFrom(undefined, "mdy", "dmy", "ymd"),
  region: mostly(fc.constant(undefined), ["US"], 3),
  aliases: mostly(fc.constant(undefined), [{ ann: ["u1@example.com", "u2@example.com", 3] }], 3),
});

/** Tables whose every cell is `spelt` in one of several ways. */
function tables(spelt) {
  return fc.constantFrom(...HEADERS).chain((header) =>
    fc.record({
      header: fc.constant(header),
      rows: fc.array(fc.tuple(...header.map((name) => spelt(CELLS[name]))), {
        maxLength: 40,
        size: "max",
      }),
    })
  );
}

/** A row that suits every header. Enough of them get past the head, which is never scanned. */
function leadRow(header, text = String) {
  const usual = {
    from: "1",
    to: "2",
    hour: "09:15",
    tz: "",
    date: "2024-03-05",
    arrival: "",
    body: "x".repeat(200),
  };
  return header.map((name) => text(usual[name] ?? (CELLS[name] === TIMES ? "5" : "")));
}

async function outcome(pieces, options, read) {
  const notices = [];
  const settings = { ...options, onNotice: (text) => notices.push(text) };
  const graph = await read(streamOf(...pieces), settings).catch(refusal);
  if (typeof graph === "string") return { error: graph, notices };
  return { edges: [...graph], vertices: [...graph.vertices()], notices };
}

async function plainly(stream, options) {
  return TemporalGraph.from((await Array.fromAsync(readBatches(stream, options))).flat());
}

/** The edges that a monitor is given, up to any error. */
async function loaded(pieces, options) {
  const edges = [];
  const batches = readBatches(streamOf(...pieces), { ...options, marksPlainIds: true });
  const error = await Array.fromAsync(batches, (batch) => void edges.push(...batch))
    .then(() => undefined, refusal);
  return { edges, error };
}

/** The text is read whole, and in pieces, since a row that is cut in two is never scanned. */
async function assertSame(lead: string, rest: Uint8Array, { options, lengths }) {
  for (const pieces of [[lead, rest], [lead, ...await Array.fromAsync(cut(rest, lengths))]]) {
    deepEqual(await outcome(pieces, options, readGraph), await outcome(pieces, options, plainly));
    deepEqual(await loaded(pieces, { ...options, scans: true }), await loaded(pieces, options));
  }
}

const DAMAGE = fc.option(
  fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom(...'"\n\r,{}[]\\ #\xff\t0-', "")),
  { freq: 2 },
);

function damaged(text: string, damage): Uint8Array {
  const bytes = utf8(text);
  if (damage === null) return bytes;
  const at = damage[0] % (bytes.length + 1);
  return Buffer.concat([
    bytes.subarray(0, at),
    Buffer.from(damage[2], "latin1"),
    bytes.subarray(at + damage[1]),
  ]);
}

const PADDING = `\n${" ".repeat(17_000)}\n`;
const RUNS = { seed: 1, numRuns: 120 };

Deno.test("a scanned table gives the plain one's graph, error and notices", () => {
  const quoted = (cell) => `"${cell.replaceAll('"', '""')}"`;
  const spelt = (cells) => fc.oneof({ arbitrary: cells, weight: 3 }, cells.map(quoted));
  const ends = fc.array(
    mostly(fc.constantFrom("\n", "\r\n"), ["\r", " \n", "\n\n", "\t\n", ",9\n"], 12),
    { minLength: 1 },
  );
  const separators = fc.constantFrom(",", ",", ";", "\t", "|", " ", "  ");
  return fc.assert(
    fc.asyncProperty(
      tables(spelt),
      separators,
      ends,
      DAMAGE,
      OPTIONS,
      sizes,
      ({ header, rows }, separator, ends, damage, options, lengths) => {
        const text = (cell) =>
          separator[0] === " " && (cell === "" || cell.includes(" ")) ? quoted(cell || "0") : cell;
        const lead = `${header.map(text).join(separator)}\n${
          leadRow(header, text).join(separator)
        }${PADDING}`;
        const rest = rows.map((cells, i) => cells.join(separator) + ends[i % ends.length]).join("");
        return assertSame(lead, damaged(rest, damage), { options, lengths });
      },
    ),
    RUNS,
  );
});

Deno.test("scanned JSON gives the plain one's graph, error and notices", () => {
  const escaped = (cell) =>
    JSON.stringify(cell).replace(/[é<]/g, (char) => `\\u00${char.charCodeAt(0).toString(16)}`);
  const bare = (cell) => /^(?:[-\d.]+|true|false)$/.test(cell) ? cell : JSON.stringify(cell);
  const spelt = (cells) =>
    mostly(
      fc.oneof(cells.map(escaped), cells.map(bare), cells.map(bare)),
      [
        "null",
        "[]",
        '["a", "u1@example.com","a"]',
        '["NULL",""]',
        '["a,b"]',
        "[1]",
        '{"id":"a"}',
        "1e3",
        "1.50",
        "-0",
        "12345678901234567890",
      ],
      12,
    );
  const shapes = fc.constantFrom(
    { open: "", colon: ":", comma: ",", end: "\n", close: "" },
    { open: "", colon: ": ", comma: ", ", end: "\r\n", close: "" },
    { open: "[", colon: ":", comma: ",", end: ",", close: "]" },
    { open: '{"edges": [\n', colon: ": ", comma: ",\r\n ", end: ",\n", close: '], "next": "2"}' },
  );
  return fc.assert(
    fc.asyncProperty(
      tables(spelt),
      shapes,
      DAMAGE,
      OPTIONS,
      sizes,
      ({ header, rows }, { open, colon, comma, end, close }, damage, options, lengths) => {
        const record = (cells) =>
          `{${cells.map((cell, i) => `"${header[i]}"${colon}${cell}`).join(comma)}}${end}`;
        const lead = open + record(leadRow(header, JSON.stringify)).repeat(2) + PADDING;
        return assertSame(lead, damaged(rows.map(record).join("") + close, damage), {
          options,
          lengths,
        });
      },
    ),
    RUNS,
  );
});

Deno.test("ordinary rows never reach the parser, so the properties do test the scanner", async () => {
  const texts = {
    "": "1 2 3\n",
    "id,from,to,time\n": "m1,Ann <a@example.com>,b@example.com,2024-03-05T09:15:00.5+01:00\r\n",
    "from,to,cc,date,status,body\n": '+12025550100,"b@example.com, 7",NULL,15/03/2024,ok,"é,\nb"\n',
    "\n": '{"from": "Zo\\u00eb", "to": ["a", "b"], "time": 1.5, "isDraft": false}\n',
    "[": '{\n "from": 1,\n "to": 2,\n "time": 3\n},',
  };
  const { read } = RowReader.prototype;
  let parsed = 0;
  RowReader.prototype.read = function (...row) {
    parsed++;
    read.apply(this, row);
  };
  try {
    for (const [head, row] of Object.entries(texts)) {
      const count = async (rows) => {
        parsed = 0;
        await readGraph(
          streamOf(head + row.repeat(3000), row.repeat(rows), head === "[" ? "]" : ""),
        );
        return parsed;
      };
      const more = await count(2000) - await count(0);
      ok(more < 20, `${more} of ${row}`);
    }
  } finally {
    RowReader.prototype.read = read;
  }
});

// Rows from Deno's standard CSV parser go straight into `rowsToEdges`. Needs JSR.
//   deno run examples/std_csv.ts
import { assertEquals } from "jsr:@std/assert@^1.0.0";
import { CsvParseStream } from "jsr:@std/csv@^1.0.0";
import { from, lastValueFrom, map, toArray } from "npm:rxjs@^7.8.2";
import { foremostArrivals, rowsToEdges } from "../mod.ts";

const MAIL = `sent,sender,recipients
2024-03-05 09:00,bo@example.com,eve@example.com
2024-03-05 09:15,Ann <Ann@Example.com>,"bo@example.com, cy@example.com"
2024-03-05 09:40,cy@example.com,dee@example.com
`;

const rows = ReadableStream.from([MAIL]).pipeThrough(new CsvParseStream({ skipFirstRow: true }));

const heard = await lastValueFrom(
  from(rows.values()).pipe(
    rowsToEdges(),
    foremostArrivals("ann@example.com"),
    map(({ vertex }) => vertex),
    toArray(),
  ),
);

assertEquals(heard, ["bo@example.com", "cy@example.com", "dee@example.com"]);
console.log("Could have heard:", heard.join(", "));

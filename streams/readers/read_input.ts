import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { show } from "../../lib/edge.ts";
import { fileChunks, filesUnder, statIfPresent } from "./bytes/files.ts";
import { download, stdin, streamChunks } from "./bytes/streams.ts";
import { InputError } from "./input_error.ts";
import type { Input } from "./options.ts";
import { parseBytes, type Scanner, type Steps } from "./parse_bytes.ts";
import type { Reading } from "./reading.ts";

/** How often a followed folder is listed. */
const LISTING_MS = 1000;

/** The path that an input names, if it is a file or a folder. */
export function pathOf(input: Input): string | undefined {
  if (typeof input !== "string" && !(input instanceof URL)) return undefined;
  const text = String(input);
  if (text.startsWith("file:")) return fileURLToPath(text);
  return input instanceof URL || text === "-" || /^https?:\/\//i.test(text) ? undefined : text;
}

/** What messages call an input. A URL loses its password and query, which may be secret. */
export function nameOf(input: Input): string {
  if (input === "-") return "stdin";
  if (typeof input === "string" || input instanceof URL) {
    return pathOf(input) ??
      String(input).replace(/\/\/[^/]*@/, "//").replace(/[?#].*/s, "").slice(0, 200);
  }
  if (
    typeof input === "object" && input !== null &&
    ("getReader" in input || Symbol.asyncIterator in input)
  ) return "input";
  throw new InputError(`an input must be a path, a URL or a stream of bytes, got ${show(input)}`);
}

/** Reads one input, whatever its kind, into `reading`. */
export async function* readInput(input: Input, reading: Reading, scanner?: Scanner): Steps {
  const path = pathOf(input);
  if (path !== undefined) return yield* readPath(path, reading, scanner);
  if (typeof input !== "string" && !(input instanceof URL)) {
    return void (yield* parseBytes(streamChunks(input, reading), reading, { scanner }));
  }
  if (input !== "-" && !URL.canParse(input)) {
    throw reading.error("this is not a valid URL; check it");
  }
  const stream = input === "-" ? stdin() : await download(new URL(input), reading);
  yield* parseBytes(streamChunks(stream, reading), reading, { scanner });
}

async function* readPath(path: string, reading: Reading, scanner?: Scanner): Steps {
  const { follow } = reading.options;
  let facts = await statIfPresent(path, reading);
  if (facts?.isDirectory()) return yield* readFolder(path, reading);
  if (facts !== undefined && !facts.isFile()) {
    return void (yield* parseBytes(streamChunks(createReadStream(path), reading), reading, {
      scanner,
    }));
  }
  if (!follow) return void (yield* parseBytes(fileChunks(path, reading), reading, { scanner }));

  if (facts === undefined) reading.notice("there is no such file yet; waiting for it");
  while (true) {
    for (; facts === undefined; facts = await statIfPresent(path, reading)) yield "quiet";
    yield* parseBytes(fileChunks(path, reading, true), reading, { followed: true });
    reading.options.onNotice?.(
      reading.error("was rotated or truncated; reading it from the start").message,
    );
    reading.summarize();
    facts = await statIfPresent(path, reading);
  }
}

/** Reads the mail under a folder, or every file if it holds no mail. */
async function* readFolder(folder: string, reading: Reading): Steps {
  const { follow, format } = reading.options;
  const seen = new Set<string>();

  async function* readFiles(mailOnly: boolean): Steps<{ read: number; passed: number }> {
    const counts = { read: 0, passed: 0 };
    for await (const path of filesUnder(folder, reading)) {
      if (follow) {
        // A Maildir message moves from `new` to `cur` and gains flags, but keeps its name.
        const key = /[/\\](?:new|cur)[/\\][^/\\]+$/.test(path)
          ? basename(path).split(":")[0]
          : path;
        if (seen.has(key) || !(await statIfPresent(path, reading))?.size) continue;
        seen.add(key);
      }
      reading.file = path;
      const wanted = yield* parseBytes(fileChunks(path, reading), reading, { mailOnly });
      counts[wanted ? "read" : "passed"]++;
    }
    reading.file = folder;
    return counts;
  }

  const mailOnly = format === undefined || format === "eml" || format === "mbox";
  const { read, passed } = yield* readFiles(mailOnly);
  if (follow && (!mailOnly || (read === 0 && passed > 0))) {
    throw reading.error("only a folder of mail can be followed; name the files themselves");
  }
  if (read > 0) reading.skip("in files that are not mail", passed);
  else if (passed > 0) yield* readFiles(false);

  while (follow) {
    for (const due = Date.now() + LISTING_MS; Date.now() < due;) yield "quiet";
    yield* readFiles(true);
  }
}

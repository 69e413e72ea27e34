import { createReadStream } from "node:fs";
import { fileURLToPath } from "node:url";
import { show } from "../../../lib/edge.ts";
import { fileChunks, statIfPresent } from "./files.ts";
import { FileFollower } from "./follow.ts";
import { download, stdin, streamChunks } from "./streams.ts";
import { InputError } from "../../values/input_error.ts";
import type { Input } from "../options.ts";
import { parseBytes, type Steps } from "./parse_bytes.ts";
import { readFolder } from "./folder.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { RemoteInput } from "../parsing/remote_input.ts";
import { readRemote } from "./remote.ts";

/** Whether an input is the address of a mailbox or a tenant, which a connector reads. */
export function isRemoteAddress(input: Input): boolean {
  const isText = typeof input === "string" || input instanceof URL;
  return isText && /^(?:imaps?|microsoft365):\/\//i.test(String(input));
}

/** The path that an input names, if it is a file or a folder. */
export function pathOf(input: Input): string | undefined {
  if (typeof input !== "string" && !(input instanceof URL)) return undefined;
  const text = String(input);
  if (text.startsWith("file:")) return fileURLToPath(text);
  const isUrl = input instanceof URL || /^https?:\/\//i.test(text) || isRemoteAddress(text);
  return isUrl || text === "-" ? undefined : text;
}

/** What messages call an input. A URL loses its password and query, which may be secret. */
export function nameOf(input: Input): string {
  if (input === "-") return "stdin";
  if (input instanceof RemoteInput) return input.name;
  if (typeof input === "string" || input instanceof URL) {
    // A URL that does not parse may have a bare `?` or `#` in its password.
    const user = URL.canParse(input) ? /\/\/[^/?#]*@/ : /\/\/[^/]*@/;
    return pathOf(input) ?? String(input).replace(user, "//").replace(/[?#].*/s, "").slice(0, 200);
  }
  if (
    typeof input === "object" && input !== null &&
    ("getReader" in input || Symbol.asyncIterator in input)
  ) return "input";
  throw new InputError(`an input must be a path, a URL or a stream of bytes, got ${show(input)}`);
}

/** Reads one input, whatever its kind, into `context`. */
export async function* readInput(input: Input, context: InputContext): Steps {
  if (input instanceof RemoteInput) return yield* readRemote(input, context);
  if (isRemoteAddress(input)) {
    throw context.error("wrap this in imapFolder() or microsoft365Trace(), of ./connectors");
  }
  const path = pathOf(input);
  if (path !== undefined) return yield* readPath(path, context);
  const isUrl = typeof input === "string" || input instanceof URL;
  const stream = input === "-" ? stdin() : isUrl ? await download(input, context) : input;
  yield* parseBytes(streamChunks(stream, context), context);
}

async function* readPath(path: string, context: InputContext): Steps {
  const facts = await statIfPresent(path, context);
  if (facts?.isDirectory()) return yield* readFolder(path, context);
  if (facts !== undefined && !facts.isFile()) {
    yield* parseBytes(streamChunks(createReadStream(path), context), context);
  } else if (context.options.follow) yield* new FileFollower(path, context).steps();
  else yield* parseBytes(fileChunks(path, context), context, { path });
}

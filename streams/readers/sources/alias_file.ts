import { readFileSync } from "node:fs";
import { show } from "../../../lib/edge.ts";
import type { AliasLists } from "../../values/aliases.ts";
import type { GroupLists } from "../../values/groups.ts";
import { cutAt, isPlaceholder } from "../../values/identity.ts";
import { InputError } from "../../values/input_error.ts";
import { binaryProblem } from "../bytes/binary.ts";
import { HEAD_BYTES } from "../bytes/chunks.ts";
import { Decoder } from "../bytes/decoder.ts";

/** `ann: …` and `ann = …`, but not `mailto:ann@example.com` or an address with `=` in it. */
const AFTER_FIRST_NAME = /^([^,;\t"]+?) ?[:=] /;

type OnBytes = (bytes: Uint8Array) => void;

/** Reads a file of aliases: a JSON object of lists, or a line of names for each person. */
export function readAliasFile(file: string, onBytes?: OnBytes): AliasLists {
  return readLists(file, "a person's names, as in ann, ann@example.com, +12025550101", onBytes);
}

/** Reads a file of groups, written like aliases: a list's address, and then its members. */
export function readGroupFile(file: string, onBytes?: OnBytes): GroupLists {
  const example = "a list and its members, as in sales@example.com, ann@example.com";
  return readLists(file, example, onBytes);
}

function readLists(file: string, example: string, onBytes?: OnBytes): AliasLists {
  const text = textOf(file, onBytes);
  if (!/^\s*[{[]/.test(text)) return listsIn(text, file, example);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`this is not JSON (${(error as Error).message}); correct it`, { file });
  }
}

function textOf(file: string, onBytes?: OnBytes): string {
  let bytes;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    const { code, message } = error as Error & { code?: string };
    const problem = code === "ENOENT" ? "there is no such file" : `cannot be read (${message})`;
    throw new InputError(`${problem}; check the path`, { file });
  }
  onBytes?.(bytes);
  const head = bytes.subarray(0, HEAD_BYTES);
  if (binaryProblem(head)) throw new InputError("this is not text; save it as CSV", { file });
  const decoder = new Decoder(head);
  return decoder.decode(bytes) + decoder.decode();
}

function listsIn(text: string, file: string, example: string): AliasLists {
  const lists = new Map<string, string[]>();
  for (const [i, line] of text.split("\n").entries()) {
    if (/^[\s,;"]*(?:#|$)|^sep=.$/.test(line)) continue;
    const cells = line.replace(AFTER_FIRST_NAME, "$1,");
    const [person, ...others] = cutAt(cells, ",;\t").map(unquoted).filter(isSomebody);
    // A spreadsheet's row for someone with a single name still has its separators.
    if (others.length === 0 && !/[,;\t]/.test(cells)) {
      const remedy = `put commas between ${example}`;
      throw new InputError(`${show(line)} is a single name; ${remedy}`, { file, line: i + 1 });
    }
    // A quoted cell may list several addresses.
    const names = others.flatMap((cell) => /[@+]/.test(cell) ? cutAt(cell, ",;") : cell);
    if (names.length > 0) lists.set(person, [...lists.get(person) ?? [], ...names]);
  }
  return Object.fromEntries(lists);
}

function unquoted(cell: string): string {
  return /^"(.*)"$/.exec(cell)?.[1].replaceAll('""', '"').trim() ?? cell;
}

function isSomebody(cell: string): boolean {
  return cell !== "" && !isPlaceholder(cell);
}

import { Phrase, type Spelling, spelt, type Wording } from "./wording.ts";

/** What each error said, before its options were spelt. It is no part of the public class. */
const problems = new WeakMap<Error, Wording>();

/**
 * Where in the input something is.
 *
 * @internal
 */
export interface InputPlace {
  /** The path, the URL, or a name such as `stdin`. */
  readonly file?: string;
  /** The line or row, from 1. */
  readonly line?: number;
}

/** A refusal of input. Its message is one line: the place, the value and the remedy. */
export class InputError extends Error implements InputPlace {
  /** Always `InputError`. */
  override readonly name = "InputError";
  /** The input that was refused, when it has a name. */
  readonly file?: string;
  /** The line that was refused, from 1, when one line is at fault. */
  readonly line?: number;

  /** Describes `problem` at a place. */
  constructor(problem: string | { toString(): string }, place: InputPlace = {}) {
    super(placed(String(problem), place));
    problems.set(this, problem instanceof Phrase ? problem : String(problem));
    this.file = place.file;
    this.line = place.line;
  }
}

/** What an error says, without its place, to be made part of another message. */
export function problemOf(error: Error): Wording {
  return problems.get(error) ?? error.message;
}

/** The message of anything thrown, with the options that it names in `spelling`. */
export function messageOf(error: unknown, spelling: Spelling): string {
  if (error instanceof InputError) return placed(problemOf(error), error, spelling);
  return error instanceof Error ? error.message : String(error);
}

/** What `read` gives, or nothing if it refuses its input. */
export function unlessRefused<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

/** Puts the place before a message, and escapes what a terminal would act on. */
export function placed(wording: Wording, { file, line }: InputPlace, spelling?: Spelling): string {
  const text = spelt(wording, spelling);
  const row = line === undefined ? "" : file === undefined ? `Row ${line}` : `, line ${line}`;
  const place = (file ?? "") + row;
  return (place ? `${place}: ${text}` : text).replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** "1 row", "2,000 rows". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

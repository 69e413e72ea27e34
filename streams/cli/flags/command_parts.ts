import { type Command, InvalidArgumentError, Option } from "../../deps/commander.ts";

/** Adds the closing section of a help text. Each line is what follows `lightcone`. */
export function addExamples(command: Command, lines: readonly string[]): Command {
  const text = lines.map((line) => `  lightcone ${line}`).join("\n");
  return command.addHelpText("after", `\nExamples:\n${text}`);
}

/** A flag that takes one of a few words. */
export function choice(flags: string, help: string, words: readonly string[]): Option {
  return new Option(flags, help).choices(words);
}

/** The parser of a flag that takes a whole number. */
export function wholeNumberFrom(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least}.`);
  };
}

/** The parser of a flag that may be repeated. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** The closing section of a help text. Each line is what follows `lightcone`. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  lightcone ${line}`).join("\n")}`;
}

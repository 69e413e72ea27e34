/** The folder of public research data. Tests that need it are ignored without it. */
export const DATA = Deno.env.get("LIGHTCONE_DATA") || undefined;

/** The path of one of its files. */
export function dataFile(name: string): string {
  return `${DATA}/${name}`;
}

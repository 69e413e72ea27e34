import type { Holder } from "./named_cascade.ts";

const MOST_ROWS = 10_000;

/** A cascade beside a source's chains, as plain JSON of bounded size. */
export interface CascadeSummary {
  readonly holders: SomeHolders;
  readonly origins: SomeHolders;
  /** Those who had it, though no chain from a source explains how. */
  readonly unexplained: SomeHolders;
}

export interface SomeHolders {
  readonly count: number;
  /** The first of them. */
  readonly rows: readonly Holder[];
}

/** `isExplained` tells whether a vertex is a source, or is reached from one. */
export function summariseCascade(
  cascade: Iterable<Holder>,
  isExplained: (vertex: string) => boolean,
): CascadeSummary {
  const all = [...cascade];
  const some = (rows: Holder[]) => ({ count: rows.length, rows: rows.slice(0, MOST_ROWS) });
  return {
    holders: some(all),
    origins: some(all.filter(({ generation }) => generation === 0)),
    unexplained: some(all.filter(({ vertex }) => !isExplained(vertex))),
  };
}

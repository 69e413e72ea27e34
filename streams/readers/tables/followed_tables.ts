import type { ColumnChoices } from "../parsing/settings.ts";

/** How a followed table is written. It is plain JSON and holds no data, so it can be stored. */
export interface FollowedTable {
  readonly separator: string;
  readonly width: number;
  /** The header's cells, or without a header the positions that were assumed. */
  readonly names?: readonly string[];
  readonly columns?: ColumnChoices;
}

/** Each followed input's table by its name, for when the file goes on without a header. */
export class FollowedTables extends Map<string | undefined, FollowedTable> {
  // A `Map` would take what `shared` passes for its entries.
  constructor() {
    super();
  }
}

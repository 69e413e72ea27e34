/** A file that is about to be loaded. */
export interface LoadedFile {
  readonly name: string;
  /** How it is read, as plain JSON. */
  readonly options: Readonly<Record<string, unknown>>;
}

/** What is known of a file once it has been read, as far as it went. */
export interface LoadOutcome {
  /** How many events it gave. */
  readonly events: number;
  /** What the readers assumed or left out. */
  readonly notices: readonly string[];
  /** Left out unless it was read to its end. */
  readonly digest?: { readonly sha256: string; readonly bytes: number };
}

/** A load as it is stored, under its id. */
export interface LoadRecord extends LoadedFile, LoadOutcome {
  /** When it began, in Unix seconds. */
  readonly loaded: number;
  /** The latest arrival of its events. Left out if it has none, or is still being read. */
  readonly last?: number;
}

/** A load as users see it. */
export interface Load extends LoadedFile, Omit<LoadOutcome, "digest"> {
  readonly id: string;
  readonly sha256: string | null;
  readonly bytes: number | null;
  /** How many events are stored under it now. */
  readonly held: number;
  readonly loaded: number;
  readonly complete: boolean;
}

/** A page of the loads, oldest first. */
export interface LoadList {
  readonly loads: readonly Load[];
  /** How many held events no load accounts for. */
  readonly otherEvents: number;
  readonly next: string | null;
}

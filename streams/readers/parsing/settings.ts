import type { Aliases, AliasLists } from "../../values/aliases.ts";
import type { GroupLists } from "../../values/groups.ts";
import type { TagOptions } from "../../values/tags/choice.ts";
import type { TimeOptions } from "../../values/time.ts";
import type { Remedy, Spelling } from "../../values/wording.ts";
import type { Chunks } from "../bytes/chunks.ts";

export const ROLES = [
  "from",
  "to",
  "time",
  "arrival",
  "duration",
  "id",
  "status",
  "direction",
] as const;

/**
 * What a column can be used for.
 *
 * @internal
 */
export type Role = typeof ROLES[number];

/**
 * Columns by name, or by position from 1. Those left out are found as usual.
 *
 * @internal
 */
export type ColumnChoices = { readonly [role in Role]?: string | number };

/** How far a read has come. */
export interface ReadProgress {
  /** Bytes taken from all inputs so far, before any unzipping. */
  readonly bytes: number;
  /** Their total, when every input is a file. */
  readonly totalBytes?: number;
  /** Edges read so far. */
  readonly edges: number;
}

/** How to turn table rows into edges. */
export interface RowOptions extends TimeOptions, TagOptions {
  /** Which column is which, where the names or the layout do not tell. */
  readonly columns?: ColumnChoices;
  /** The country of phone numbers written without one, such as `US`. */
  readonly region?: string;
  /** People with several names, as in `{ ann: ["ann@example.com", "+12025550101"] }`. */
  readonly aliases?: AliasLists;
  /** Mailing lists and their members, as in `{ "sales@example.com": ["ann@example.com"] }`. */
  readonly groups?: GroupLists;
  /** Keeps drafts, and rows whose status says that they failed. */
  readonly keepUndelivered?: boolean;
  /** Counts bad rows and goes on, where the default is to stop at the first. */
  readonly skipBadRows?: boolean;
  /** Hears what was assumed and what was left out, one line at a time. */
  readonly onNotice?: (text: string) => void;
}

/**
 * The options of a read that hold for every format.
 *
 * @internal
 */
export interface FileOptions extends RowOptions {
  /** The encoding of text that is neither UTF-8 nor UTF-16, such as `windows-1251`. */
  readonly encoding?: string;
  /** Whose mailbox this is, or the number of the phone that an Android backup was made on. */
  readonly owner?: string;
  /** The year of the first line of a log whose dates have none. */
  readonly year?: number;
  /** Keeps reading files and folders as they grow, like `tail -F`. */
  readonly follow?: boolean;
  /** Stops the read and closes its files. */
  readonly signal?: AbortSignal;
  /** Called after each chunk of input. */
  readonly onProgress?: (progress: ReadProgress) => void;
}

/** A read's options as parsers see them. The list of formats is above the parsers. */
export interface ReadSettings extends FileOptions {
  readonly format?: string;
  /** Stands in for `aliases`, where a monitor has read them already. */
  readonly people?: Aliases;
  /** Stands in for `REMEMBERED_MESSAGES`. */
  readonly remembered?: number;
  /** How notices name options. By default, as scripts do. */
  readonly spelling?: Spelling;
  /** Hears each notice, as `onNotice` does, with the options that it names. */
  readonly onRemark?: (text: string, remedies: readonly Remedy[]) => void;
  /** Stands between each file or stream and its parser, which may stop before the end. */
  readonly tapBytes?: (chunks: Chunks, origin: ByteOrigin) => Chunks;
  /**
   * Gives `isPlainId` to the edges whose id may come again with another time, as row numbers and
   * some mailers' ids do.
   */
  readonly marksPlainIds?: boolean;
  /** Scans tables as `readGraph` does. That is faster, but keeps every name until the read ends. */
  readonly scans?: boolean;
  /** Is called before each input is read. No batch then spans two inputs. */
  readonly onInput?: () => void;
  /** Gives a notice when dates name no zone and are taken for UTC. */
  readonly tellsOfZone?: boolean;
  /** Hears what `columns` can choose among: a header or first row, or else a record's keys. */
  readonly onColumns?: (names: readonly string[], by: "position" | "name") => void;
  /** Hears of each row that `skipBadRows` leaves out. */
  readonly onBadRow?: () => void;
  /** Hears of each delivery that is left out because its log has not named the sender. */
  readonly onSenderless?: () => void;
  /** What a file may expand to, for input from someone who is not trusted. */
  readonly mostExpandedBytes?: number;
  /** Hears how many bytes of a zip are held in memory so far, and may throw to refuse more. */
  readonly onHeld?: (bytes: number) => void;
}

/** Where tapped bytes come from. */
export interface ByteOrigin {
  /** One object for all the files of an input. */
  readonly input: { readonly name: string | undefined };
  /** Absent for a stream. */
  readonly path?: string;
}

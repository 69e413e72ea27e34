import type { PathOptions } from "../../../lib/rules.ts";

/** An event as it is stored: checked, with one recipient, normal names and times in seconds. */
export interface StoredEvent {
  readonly from: string;
  readonly to: string;
  /** When it left. */
  readonly time: number;
  /** When it arrived. */
  readonly arrival: number;
  /**
   * What makes a repeat recognisable. Text is the message's id. A number `n` marks a file's row
   * that has no id: it is the file's `n`th copy, from 0, of exactly this edge.
   */
  readonly key: string | number | undefined;
  /** What its message carries. Left out when no tags are kept of it. */
  readonly tags?: readonly string[];
  /** Its id may be a mere row number, so it repeats only an event with the same times. */
  readonly isPlainId?: true;
  /** The id of the recorded load that brought it, if one did. */
  readonly load?: string;
}

/** When a watch raises an alert. A pattern is a name in which `*` stands for any text. */
export type AlertRule =
  & (
    | {
      /** It has reached a vertex that matches one of these patterns. */
      readonly reaches: readonly string[];
    }
    | {
      /** It has reached a vertex that matches none of these patterns. */
      readonly outside: readonly string[];
    }
    | {
      /** It has reached this many vertices. */
      readonly count: number;
    }
    | {
      /** This many have passed on one tag, whoever began it. It takes no `maxHops`. */
      readonly forwarders: number;
      /** In what span: seconds, or a length such as `"10m"`. By default an hour. */
      readonly within?: number | string;
      /** The tags to leave out, written as for `about`. */
      readonly ignore?: readonly string[];
    }
  )
  & {
    /** Count only chains of at most this many edges. */
    readonly maxHops?: number;
  };

/**
 * A watch as it is stored. It is plain JSON: an open end of the window is left out.
 *
 * @internal
 */
export interface StoredWatch extends Omit<PathOptions, "maxHops"> {
  /** Its topic, if it has one. */
  readonly about?: readonly string[];
  /** Its sources. One that has a topic or an outbreak rule may have none. */
  readonly sources: readonly string[];
  /** Its blocked vertices. */
  readonly blocked: readonly string[];
  /** Whether equal times do not chain. */
  readonly strict: boolean;
  /** Whether edges count in both directions. */
  readonly undirected: boolean;
  /** Retention had already dropped what came before this time, so the watch starts no earlier. */
  readonly horizon?: number;
  /** When it raises alerts. Left out when it raises none. */
  readonly alerts?: readonly AlertRule[];
  /**
   * An erasure changed its trees after retention had dropped events before this time, so its
   * answers rest on the held events only.
   */
  readonly heldOnlyBefore?: number;
  /** What people call it. */
  readonly title?: string;
  /** The topic of its alerts from before a source was erased, so that none is raised again. */
  readonly topic?: string;
}

/** A small value that the monitor keeps beside its events, such as an alert or a tombstone. */
export interface StoredRecord {
  /** A word of lower-case letters and hyphens. */
  readonly kind: string;
  /** Unique within its kind. It must not name a person, since NATS keeps it in a subject. */
  readonly key: string;
  /** Plain JSON. `undefined` removes the record. */
  readonly value: unknown;
  /**
   * A shared store tells it with each record. Given back, or 0 for a new record, it has the save
   * refused if another monitor has saved that record since.
   */
  readonly revision?: number;
}

/** The events to remove: one message's, those of some loads, or all that mention some vertices. */
export type Removal =
  & ({ readonly id: string } | { readonly loads: readonly string[] } | {
    readonly vertices: readonly string[];
  })
  & {
    /** Watches to replace or remove along with them. */
    readonly watches?: ReadonlyMap<string, StoredWatch | undefined>;
  };

export function isRemoved({ from, to, key, load = "" }: StoredEvent, removal: Removal): boolean {
  if ("loads" in removal) return removal.loads.includes(load);
  if ("id" in removal) return key === removal.id;
  return removal.vertices.includes(from) || removal.vertices.includes(to);
}

/** What a store can say before it has told of any event. */
export interface Holdings {
  readonly watches: ReadonlyMap<string, StoredWatch>;
  /** The stored horizon, or `-Infinity`. */
  readonly horizon: number;
  /** The latest arrival at or before a time, or `-Infinity`. It reads every event. */
  lastArrivalBy(time: number): number;
}

/** A copy of a store as one file. */
export interface Backup {
  /** How many bytes it has. */
  readonly size: number;
  /** Its bytes. Read them to the end, or cancel the stream. */
  readonly bytes: ReadableStream<Uint8Array>;
}

/** What became of some events. */
export interface Receipt {
  /** How many were new, and are now stored. */
  readonly accepted: number;
  /** How many had been stored before. */
  readonly duplicates: number;
  /** How many of the accepted arrive before an event that was stored earlier. */
  readonly late: number;
  /** How many were skipped for being older than what is retained. Left out when none were. */
  readonly expired?: number;
  /** How many were skipped for an erased name or a deleted id. Left out when none were. */
  readonly erased?: number;
  /** How many of the duplicates brought tags that the held event lacks. Left out when none did. */
  readonly lackingTags?: number;
}

/** Hears of everything in a store, in the store's one order. */
export interface StoreListener {
  /** Events are stored. `revision` rises with each call, and is the same after a restart. */
  events(events: readonly StoredEvent[], revision: number): Receipt;
  /** A watch was saved, or removed. */
  watch(id: string, watch: StoredWatch | undefined): void;
  /** From here on, events that arrive before this time are not taken. */
  horizon(time: number): void;
  /** When the event that this one repeats arrived, if one load, or none, brought both. */
  firstArrival?(event: StoredEvent): number | undefined;
  /** A record was saved, or removed. `open` tells of all records before any event. */
  record?(record: StoredRecord): void;
  /**
   * The time before which all events can go unread, kept ones too. A store that is not shared asks
   * as it opens, and prunes first if that is beyond its horizon. Watches then start there too.
   */
  horizonAtStart?(holdings: Holdings): number;
}

/**
 * Where a monitor keeps events and watches. A write resolves once it is durable and the listener
 * has heard of it; if it rejects, it was not acknowledged. The monitor writes one thing at a time.
 * Get one from `./sqlite` or `./nats`: the methods are between the monitor and its stores, and may
 * change.
 *
 * @internal
 */
export interface Store {
  /** Whether other monitors use it too, with watches whose trees this one cannot see. */
  readonly shared: boolean;
  /** Tells the listener all that is stored, and from then on every write. */
  open(listener: StoreListener): Promise<void>;
  /** Stores batches of events, each whole or not at all, and gives the listener's receipts. */
  append(batches: readonly (readonly StoredEvent[])[]): Promise<Receipt[]>;
  /** Saves a watch, or removes it. */
  saveWatch(id: string, watch: StoredWatch | undefined): Promise<void>;
  /**
   * Drops the events that arrive before `horizon`, but for those `kept`, which come in the order
   * they were stored. A later `open` tells of the kept events before it tells of the horizon.
   */
  prune(horizon: number, kept: Iterable<StoredEvent>): Promise<void>;
  /** Saves records, or removes them. A shared store may fail having saved only some. */
  saveRecords(records: readonly StoredRecord[]): Promise<void>;
  /**
   * Saves records, removes events, and raises the revision. The listener hears no names: one of the
   * records must be a tombstone, or list the loads, by which it knows the events. A shared store leaves the events where
   * they are, so the listener must also skip them when they are told again.
   */
  remove(removal: Removal, records: readonly StoredRecord[]): Promise<void>;
  /** Makes the last bytes of what was pruned or overwritten leave the disk. It reads the whole store. */
  scrub?(): Promise<void>;
  /** A copy of all that is stored now. Writes go on while it is read. */
  backup?(): Promise<Backup>;
  /** Whether this is the one, of the monitors that track the same watches, that sends alerts. */
  leads(): boolean;
  /** Resolves once the listener has heard of every write acknowledged so far, by anyone. */
  sync(): Promise<void>;
  /** What keeps it from taking writes, if anything does. */
  trouble(): string | undefined;
  /** Lets go of files and connections. */
  close(): Promise<void>;
}

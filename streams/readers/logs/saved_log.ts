// What a log's parser knows between two lines, as plain JSON. Monitors store it, so a later version
// may add fields, but must read these as they are.

/** A mail in a server's queue. */
export interface SavedMail {
  /** The number by which the rest of the saved log refers to it. */
  readonly ref: number;
  /** Its queue ids. It has none if it has left the queue, and only a copy still refers to it. */
  readonly keys: readonly string[];
  readonly accepted: number;
  /** When it was last tried, and when that delivered it. */
  readonly triedAt?: number;
  readonly deliveredAt?: number;
  readonly sender?: string;
  readonly id?: string;
  readonly tags?: readonly string[];
  readonly original?: number;
  readonly untriedCopy?: number;
  readonly isNew?: boolean;
  /** Whether it is the one that later mails with its Message-ID are copies of. */
  readonly isFirst?: boolean;
  readonly wasDeferred?: boolean;
  readonly isErased?: boolean;
}

/** One try to deliver a mail to one recipient. */
export interface Attempt {
  readonly to: string;
  /** The address that an alias turned into `to`. */
  readonly originalTo?: string;
  /** When it was logged. */
  readonly time: number;
  /** `delivered`, or why not: `bounced`, `discarded`, `deferred`, `HANDED_OVER` and so on. */
  readonly outcome: string;
  /** The mail's age in seconds, if the line tells it. */
  readonly age?: number;
  /** What it was handed to. */
  readonly relay?: string;
  /** Whether that is a program, which may be a filter that sends the mail in again. */
  readonly isPiped?: boolean;
}

/** A mail that reached one recipient. */
export interface SavedEdge {
  readonly from: string;
  readonly to: string;
  readonly time: number;
  readonly arrival: number;
  readonly id?: string;
  readonly tags?: readonly string[];
}

/** A delivery that waits to see whether it, or one before it, went to a filter. */
export interface SavedDelivery extends SavedEdge {
  readonly mail: number;
  readonly attempt: Attempt;
  readonly wasFiltered: boolean;
  /** When it was first saved, by the machine's clock. */
  readonly savedAt: number;
}

/** The days by which a date without a year is placed. */
export interface SavedYears {
  readonly last?: number;
  readonly beforeLast?: number;
  readonly isGuessed: boolean;
}

/** The first parts of a line that Exim cut for syslog. */
export interface SavedSplit {
  readonly key: string;
  readonly text: string;
  readonly pieces: number;
}

/** What the readers of single servers know beside the queue. */
export interface SavedServers {
  /** Exim's deliveries that were logged before their mail. */
  readonly cutThrough?: readonly (Attempt & { readonly queueId: string })[];
  /** Sendmail's one local domain, or `null` once it has had several. */
  readonly localDomain?: string | null;
}

export interface SavedLog extends SavedServers {
  /** The time of the last line. */
  readonly time?: number;
  readonly years: SavedYears;
  readonly firstHost?: string;
  readonly mails: readonly SavedMail[];
  readonly waiting: readonly SavedDelivery[];
  readonly splits: readonly SavedSplit[];
}

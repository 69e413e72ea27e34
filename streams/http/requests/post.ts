import type { NamedEdge } from "../../../lib/edge.ts";
import { Pacer } from "../../monitor/resources/pacing.ts";
import type { Receipt, StoredEvent } from "../../monitor/contract/store.ts";
import { LACKING_TAGS } from "../../monitor/writes/receipts.ts";
import { INPUT_FORMATS, parseColumns } from "../../readers/options.ts";
import { readBatches } from "../../readers/sources/batches.ts";
import type { ReadSettings } from "../../readers/parsing/settings.ts";
import { inPieces } from "../../readers/bytes/chunks.ts";
import { InputError, messageOf, problemOf } from "../../values/input_error.ts";
import { DATE_ORDERS, TIME_UNITS } from "../../values/time.ts";
import { asParameters, asText, remediesOf, type Remedy } from "../../values/wording.ts";
import type { AppParts } from "../app_parts.ts";
import { HttpError } from "../errors.ts";
import { theLimit } from "../options.ts";
import type { IncomingBody } from "./incoming.ts";
import {
  count,
  flag,
  oneOf,
  type ParsedParameters,
  signed,
  tagKinds,
  text,
  texts,
} from "./query.ts";

/** The readers' options that a request may set. */
export const READING = {
  format: oneOf(INPUT_FORMATS),
  columns: text,
  timeUnit: oneOf(TIME_UNITS),
  timezone: signed,
  dateOrder: oneOf(DATE_ORDERS),
  year: count,
  region: text,
  owner: signed,
  encoding: text,
  keepUndelivered: flag,
  skipBadRows: flag,
  tags: tagKinds,
  phrase: texts,
};
export type Reading = ParsedParameters<typeof READING>;

/** Parameters that would settle a doubt, each with the values that the readers suggest. */
type Suggestions = Record<string, string[]>;

/** Something that the readers assumed or left out. */
interface ReaderNotice {
  readonly text: string;
  readonly options?: Suggestions;
}

type BodyChunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

const AS_PARAMETERS = asParameters(Object.keys(READING));
const IN_PIECES = "if the log comes in pieces, post each with ?stream=NAME";
// An archive can give a notice for each of its files.
const MOST_NOTICES = 100;
const MOST_COLUMNS = 500;

/** One post of events, and what was assumed or left out in reading it. */
export class Post {
  /** Events that the readers have given so far. */
  events = 0;
  /** A table's columns, each with what stands for it in the parameter `columns`. */
  columns: { name: string; choice: string }[] | undefined;
  readonly #notices: ReaderNotice[] = [];
  #skipped = 0;
  #senderless = 0;
  #hasInvalid = false;
  #zipBytes = 0;

  constructor(
    readonly parts: AppParts,
    readonly body: IncomingBody,
    readonly reading: Reading,
    /** The file's name, if it is a load. */
    readonly name?: string,
  ) {}

  /** The answer to a post whose events are stored. */
  answer(receipt: Receipt): Receipt {
    if (receipt.lackingTags) this.notice(LACKING_TAGS);
    return { ...receipt, ...this.remarks };
  }

  /** What to add to the answer. It is empty when nothing was assumed or left out. */
  get remarks(): { skipped?: number; notices?: readonly ReaderNotice[] } {
    const [skipped, notices] = [this.#skipped, this.#notices];
    return { ...skipped > 0 && { skipped }, ...notices.length > 0 && { notices } };
  }

  /** The body's edges, read as a file is. An archive may expand to `mostExpandedBytes`. */
  async *read(
    chunks: BodyChunks,
    { format, mostExpandedBytes }: { format: Reading["format"]; mostExpandedBytes: number },
  ): AsyncGenerator<NamedEdge[]> {
    try {
      const options = { format, ...this.settings(), mostExpandedBytes };
      // Always a stream: the readers take text for a path or a URL.
      for await (const batch of readBatches(paced(chunks), options)) {
        this.events += batch.length;
        yield batch;
      }
      if (this.#senderless > 0) this.notice(senderless(this.#senderless));
    } catch (error) {
      const refusal = refusalOf(error);
      if (refusal instanceof HttpError && this.#senderless > 0 && this.events === 0) {
        this.parts.telemetry.senderlessDeliveries += this.#senderless;
        refusal.message += `; ${IN_PIECES}`;
      }
      throw refusal instanceof HttpError ? refusal.with({ columns: this.columns }) : refusal;
    }
  }

  /** The readers' options: the request's own, over the monitor's. */
  settings(): ReadSettings & Pick<Reading, "format"> {
    const { monitor } = this.parts;
    // Told nothing, the readers take UTC too, and then say where they had to.
    const timezone = monitor.timezone === "UTC" ? undefined : monitor.timezone;
    const { columns, tags = [], phrase = [], ...reading } = this.reading;
    const kept = monitor.intake.tags;
    return {
      ...{ timezone, region: monitor.region, ...reading, tellsOfZone: true },
      ...{ people: monitor.intake.aliases, groups: monitor.intake.local.groups },
      columns: columns === undefined ? undefined : parseColumns(columns),
      ...{ tags: [...kept.kinds, ...tags], phrases: [...kept.phrases, ...phrase] },
      spelling: AS_PARAMETERS,
      marksPlainIds: this.name !== undefined,
      onRemark: (text, remedies) => this.notice(text, remedies),
      onColumns: this.name === undefined ? undefined : (names, by) => {
        this.columns = names.slice(0, MOST_COLUMNS)
          .map((name, i) => ({ name, choice: by === "name" ? name : String(i + 1) }));
      },
      onBadRow: () => void this.#skipped++,
      onSenderless: () => void this.#senderless++,
      onHeld: (bytes) => this.#holdZip(bytes),
    };
  }

  /** Tells the metrics and later reports what was assumed or left out of what is now stored. */
  record(): void {
    const { telemetry } = this.parts;
    telemetry.skipped("a posted file", this.#skipped);
    telemetry.senderlessDeliveries += this.#senderless;
    // A load keeps its own notices.
    if (this.name !== undefined) return;
    for (const { text } of this.#notices) telemetry.readerNotices.add(`A posted file: ${text}`);
  }

  /** Under `skipBadRows`, counts an event that passes a limit of the monitor. Else it throws. */
  readonly onInvalid = (refusal: Error): void => {
    if (!this.reading.skipBadRows) throw refusal;
    this.#skipped++;
    if (!this.#hasInvalid) this.notice(`skipped: ${refusal.message}`);
    this.#hasInvalid = true;
  };

  /** The events to store for the batch that was read last. */
  admit(batch: readonly NamedEdge[]): StoredEvent[] {
    const events: StoredEvent[] = [];
    let ordinal = this.events - batch.length;
    for (const edge of batch) {
      try {
        events.push(this.parts.monitor.intake.admit(edge, ++ordinal));
      } catch (error) {
        this.onInvalid(error as Error);
      }
    }
    return events;
  }

  notice(line: string, remedies: readonly Remedy[] = []): void {
    const text = withPlainPlace(line, "");
    const options = suggestionsOf(remedies);
    if (this.#notices.length < MOST_NOTICES) this.#notices.push({ text, options });
  }

  // A zip lists its files at its end, so the readers keep all of it.
  #holdZip(bytes: number): void {
    const { settings } = this.parts;
    if (bytes > settings.bytesInFlight / 2) {
      const limit = theLimit("bytesInFlight", settings);
      throw new HttpError(413, `A zip may take half of ${limit}; unpack it and send its files`);
    }
    this.body.hold(bytes - this.#zipBytes);
    this.#zipBytes = bytes;
  }
}

/** The refusal that an error of the readers stands for. Any other error stays as it is. */
export function refusalOf(error: unknown): unknown {
  if (!(error instanceof InputError)) return error;
  const message = withPlainPlace(messageOf(error, AS_PARAMETERS), "The body: ");
  const options = suggestionsOf(remediesOf(problemOf(error)));
  return new HttpError(400, message).with({ line: error.line, options });
}

function senderless(deliveries: number): string {
  const some = deliveries === 1 ? "1 delivery" : `${deliveries.toLocaleString("en-US")} deliveries`;
  return `left out ${some} whose sender this post does not name; ${IN_PIECES}`;
}

/** The remedies that a request can apply, if there are any. */
function suggestionsOf(remedies: readonly Remedy[]): Suggestions | undefined {
  const offered = remedies.filter(({ name }) => name in READING);
  if (offered.length === 0) return undefined;
  const suggestions: Suggestions = {};
  for (const { name, value } of offered) {
    const values = suggestions[name] ??= [];
    if (value !== undefined && !values.includes(asText(value))) values.push(asText(value));
  }
  return suggestions;
}

// A fast client always has the next chunk ready, so other requests need turns made for them.
async function* paced(chunks: BodyChunks): AsyncGenerator<Uint8Array> {
  const pacer = new Pacer();
  for await (const chunk of chunks) {
    for (const piece of inPieces(chunk)) {
      yield piece;
      await pacer.pauseIfDue();
    }
  }
}

// The readers call a stream "input".
function withPlainPlace(text: string, whole: string): string {
  return text.replace(/^input, line/, "Line").replace(/^input: /, whole);
}

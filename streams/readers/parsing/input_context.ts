import { type NamedEdge, namedEdge, show } from "../../../lib/edge.ts";
import type { GraphBuilder } from "../../../lib/graph/graph_builder.ts";
import { Aliases } from "../../values/aliases.ts";
import { Groups } from "../../values/groups.ts";
import { MOST_TAGS, TagChoice } from "../../values/tags/choice.ts";
import { LONGEST_TAG } from "../../values/tags/text.ts";
import {
  counted,
  InputError,
  type InputPlace,
  placed,
  problemOf,
} from "../../values/input_error.ts";
import { doubtsAbout } from "./doubts/doubts.ts";
import { Sample } from "./doubts/sample.ts";
import { doubtAboutTimes } from "./doubts/times.ts";
import { Deliveries } from "./deliveries.ts";
import { MAX_NAME } from "./limits.ts";
import { FEWEST_PHONE_DIGITS, PhoneDoubts } from "./phone_doubts.ts";
import { ReasonCounts } from "./reason_counts.ts";
import type { ReadSettings } from "./settings.ts";
import { advice, option, phrase, remediesOf, type Wording } from "../../values/wording.ts";
import { detached } from "../../values/recent_map.ts";

/** A message with its recipients: one edge for each. */
export interface ParsedMessage {
  readonly from: string;
  readonly to: readonly string[];
  readonly time: number;
  readonly arrival?: number;
  readonly id?: string;
  /** Whether a table's id may be a mere row number. */
  readonly isPlainId?: boolean;
  /** As `keepTags` gave them. */
  readonly tags?: readonly string[];
}

/** A phone number starts with a digit, `+` or `(`, whose codes are at most this. */
const DIGIT_NINE = 0x39;

/** What the inputs of one read share: the options, where edges go, and the counts. */
export class ReadContext {
  edges = 0;
  bytes = 0;
  readonly aliases: Aliases;
  readonly groups: Groups;
  /** The graph that tables and logs may add their rows to directly. */
  readonly graph: GraphBuilder | undefined;
  readonly #shared = new Map<unknown, unknown>();

  constructor(
    readonly options: ReadSettings,
    readonly sink: (edge: NamedEdge) => void,
    /** The graph that `sink` adds to, if it does. */
    graph?: GraphBuilder,
  ) {
    this.aliases = options.people ?? new Aliases(options.aliases, options.region);
    this.groups = new Groups(options.groups, this.aliases, options.region);
    this.graph = this.groups.isEmpty ? graph : undefined;
  }

  /** The one instance of `Kind` in this read, for what a format remembers from file to file. */
  shared<State>(Kind: new (remembered?: number) => State): State {
    if (!this.#shared.has(Kind)) this.#shared.set(Kind, new Kind(this.options.remembered));
    return this.#shared.get(Kind) as State;
  }
}

/** One input being read: parsers hand it their edges, their assumptions and their refusals. */
export class InputContext {
  /** The file that errors name. In a folder it moves from file to file. */
  file: string | undefined;
  /** When that file was last written, in Unix seconds. */
  modified: number | undefined;
  /** The input's first line that is not blank. */
  firstLine: string | undefined;
  /** How much of the current file to read at a time, if not the usual amount. */
  pieceBytes: number | undefined;
  edges = 0;
  readonly name: string | undefined;
  readonly options: ReadSettings;
  /** The tags that were asked for. */
  readonly tags: TagChoice;
  #hasTags = false;
  /** The first messages, by which the read is judged. */
  readonly sample: Sample = new Sample();
  readonly #noticed = new Set<string>();
  readonly #skipped = new ReasonCounts();
  readonly #dropped = new ReasonCounts();
  readonly #fallbacks = new ReasonCounts();
  readonly #broken = new ReasonCounts();
  #badRows = 0;
  /** Absent once there is nothing to say about the region. */
  #phoneDoubts: PhoneDoubts | undefined;

  constructor(readonly read: ReadContext, name?: string) {
    this.options = read.options;
    this.tags = new TagChoice(read.options);
    this.name = this.file = name;
    if (read.options.region === undefined) this.#phoneDoubts = read.shared(PhoneDoubts);
  }

  /** Emits an edge to each recipient, but once only for a `key`. Names must be normalised. */
  emit({ from, to, time, arrival = time, id, isPlainId, tags }: ParsedMessage, key?: string): void {
    const sender = this.vertexOf(from);
    const { aliases, groups } = this.read;
    let recipients = groups.recipientsOf(sender, aliases.peopleOf(to)).map((name) =>
      this.vertexOf(name)
    );
    const messageId = id === undefined ? id : detached(bounded(id));
    if (key !== undefined) {
      const delivered = this.read.shared(Deliveries);
      // Whoever tells the inputs apart must hear of a message in each, and knows a repeat by its id.
      const scoped = this.options.onInput ? `${this.name}\n${key}` : key;
      const kept = scoped === id ? messageId! : detached(scoped);
      recipients = recipients.filter((name) => delivered.add(kept, name));
      if (recipients.length === 0) return this.skip("repeated");
    }
    for (const name of recipients) {
      const edge = namedEdge(sender, name, time, arrival, messageId, tags);
      const isPlain = this.options.marksPlainIds && (isPlainId ?? key !== id);
      this.read.sink(isPlain && id !== undefined ? Object.assign(edge, { isPlainId: true }) : edge);
    }
    this.count(recipients.length);
    this.sample.times.add(time);
    if (this.sample.hasRoom) this.addToSample(sender, recipients);
  }

  /** Adds a message to the sample, which must have room, and judges that once it is full. */
  addToSample(from: string, to: readonly string[]): void {
    this.sample.add(from, to);
    if (!this.sample.hasRoom) this.#judge();
  }

  #judge(): void {
    for (const [topic, doubt] of doubtsAbout(this.sample, this.options)) {
      this.notice(doubt, `doubt about ${topic}`);
    }
  }

  /** Those of a message's tags that were asked for and are within the limits, if any. */
  keepTags(found: readonly string[]): readonly string[] | undefined {
    const kept = this.tags.keep(found)?.map(detached);
    this.#hasTags ||= kept !== undefined;
    return kept;
  }

  /** Counts a mail that may lack some tags, since its MIME is broken. */
  noteBroken(reason: string): void {
    this.#broken.add(reason, 1);
  }

  count(edges: number): void {
    this.edges += edges;
    this.read.edges += edges;
  }

  /** The name under which someone is emitted. It says what is doubtful about that name. */
  vertexOf(normalised: string): string {
    const name = this.read.aliases.personOf(normalised);
    // Too short to be a phone number, or to hold on to the text that it was cut from.
    if (name.length < FEWEST_PHONE_DIGITS) return name;
    const kept = detached(bounded(name));
    if (name.charCodeAt(0) <= DIGIT_NINE) this.#noticeDoubts(kept);
    return kept;
  }

  /** `vertexOf` for a number that no option changes, without making a string of it. */
  meetNumber(number: number): void {
    const doubt = this.#phoneDoubts?.aboutNumber(number);
    if (doubt !== undefined) this.#suggestRegion(doubt);
  }

  #noticeDoubts(name: string): void {
    const doubt = this.#phoneDoubts?.about(name);
    if (doubt !== undefined) this.#suggestRegion(doubt);
    if (/^\d[.,]\d+E\+\d\d$/.test(name)) {
      this.notice(
        `${show(name)} looks like a number that a spreadsheet rounded; export that column as text`,
        "rounded",
      );
    }
  }

  #suggestRegion(doubt: Wording): void {
    this.notice(doubt, "region");
    this.#phoneDoubts = undefined;
  }

  /** Says something once for each `topic`. */
  notice(text: Wording, topic: string = String(text)): void {
    if (this.#noticed.has(topic)) return;
    this.#noticed.add(topic);
    this.tell(text, { file: this.name });
  }

  /** Says that dates without a zone are taken for UTC, if they are and the reader wants to know. */
  noticeUtc(): void {
    if (this.options.timezone !== undefined || !this.options.tellsOfZone) return;
    const remedy = phrase`${option("timezone")} overrides`;
    this.notice(phrase`the dates name no zone, so taking them for UTC; ${remedy}`, "no zone");
  }

  /** Gives a notice, however often it was given before. */
  tell(wording: Wording, place: InputPlace): void {
    const text = placed(wording, place, this.options.spelling);
    this.options.onNotice?.(text);
    this.options.onRemark?.(text, remediesOf(wording));
  }

  /** An error at a line of the current file. */
  error(problem: Wording, line?: number): InputError {
    return new InputError(problem, { file: this.file, line });
  }

  /** Refuses a row: throws, or counts it under `skipBadRows`. */
  reject(problem: Wording, line?: number): void {
    if (!this.options.skipBadRows) {
      const remedy = advice` (${option("skipBadRows", true)} leaves such rows out)`;
      throw this.error(phrase`${problem}${remedy}`, line);
    }
    this.options.onBadRow?.();
    if (++this.#badRows > 1) return;
    this.tell(phrase`skipped: ${problem}`, { file: this.file, line });
  }

  /** Refuses the row that `error` is about; an error that is not about input is thrown on. */
  rejectFor(error: unknown, line?: number): void {
    if (!(error instanceof InputError) || error.line !== undefined) throw error;
    this.reject(problemOf(error), line);
  }

  /** Counts records that are sound but yield no edge. A negative number takes some back. */
  skip(reason: string, records = 1): void {
    this.#skipped.add(reason, records);
  }

  /** Counts recipients that were left out of a record. */
  drop(reason: string, recipients = 1): void {
    this.#dropped.add(reason, recipients);
  }

  /** Counts a record that was read by something less sure than what it should have had. */
  fallBack(reason: string): void {
    this.#fallbacks.add(reason, 1);
  }

  /** What was left out since this was last asked, in one line; empty when nothing was. */
  takeSummary(): string {
    const skipped = this.#skipped.take();
    const dropped = this.#dropped.take();
    const fallbacks = this.#fallbacks.take();
    const broken = this.#broken.take();
    const { overLimit } = this.tags;
    const parts = [
      this.#badRows > 0 && `skipped ${counted(this.#badRows, "bad row")}`,
      skipped.total > 0 && `${counted(skipped.total, "record")} gave no edge: ${skipped.list}`,
      dropped.total > 0 && `left out ${counted(dropped.total, "recipient")}: ${dropped.list}`,
      fallbacks.total > 0 && `${counted(fallbacks.total, "fallback")}: ${fallbacks.list}`,
      broken.total > 0 && `${counted(broken.total, "mail")} may lack some tags: ${broken.list}`,
      overLimit > 0 && `cut or left out ${counted(overLimit, "tag")}: a message keeps ` +
        `${MOST_TAGS} tags of up to ${LONGEST_TAG} characters`,
    ];
    this.#badRows = this.tags.overLimit = 0;
    return parts.filter(Boolean).join("; ");
  }

  /** Gives the summary as a notice, if anything was left out. */
  summarize(): void {
    if (this.sample.hasRoom) this.#judge();
    else {
      const doubt = doubtAboutTimes(this.sample.times);
      if (doubt !== undefined) this.notice(doubt, "doubt about times");
    }
    if (this.tags.wantsAny && !this.#hasTags && this.edges > 0) {
      this.notice(`it has no tags of the kinds asked for (${[...this.tags.kinds].join(", ")})`);
    }
    const summary = this.takeSummary();
    if (summary === "") return;
    this.tell(`${counted(this.edges, "edge")}; ${summary}`, { file: this.name });
  }
}

function bounded(name: string): string {
  if (name.length <= MAX_NAME) return name;
  throw new InputError(`the name ${show(name)} is over ${MAX_NAME} characters; shorten it`);
}

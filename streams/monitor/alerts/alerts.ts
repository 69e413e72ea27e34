import { filter, firstValueFrom, map, merge, type Observable, share } from "../../deps/rxjs.ts";
import type { Aliases } from "../../values/aliases.ts";
import type { Limits } from "../contract/limits.ts";
import type { LiveLog } from "../log/live_log.ts";
import { every, inSlices, pause } from "../resources/pacing.ts";
import {
  isRemoved,
  type Removal,
  type Store,
  type StoredRecord,
  type StoredWatch,
} from "../contract/store.ts";
import type { Scheduler } from "../watches/scheduler.ts";
import type { Alert, AlertList, AlertListOptions } from "../contract/alert.ts";
import { AlertBook, type AlertWrite, type BookParts } from "./alert_book.ts";
import { readAlerts } from "./alert_list.ts";
import type { AlertDestination } from "../contract/destination.ts";
import { topicOf } from "../alert_rules/ids.ts";
import { keptFromSubjects } from "./evidence.ts";
import { HandledMarks } from "./handled_marks.ts";
import { Outbox, type OutboxParts } from "./outbox.ts";
import { OutbreakScanner } from "./outbreaks/outbreak_scanner.ts";
import { outbreakRulesOf } from "../alert_rules/outbreak_rules.ts";
import { RuleMatcher } from "../alert_rules/rule_matcher.ts";
import { Scanner } from "./scanner.ts";
import { sweep } from "./sweep.ts";

interface AlertParts extends BookParts, Pick<OutboxParts, "tracks"> {
  readonly definitions: ReadonlyMap<string, StoredWatch>;
  readonly scheduler: Pick<Scheduler, "get">;
  readonly log: LiveLog;
  readonly aliases: Aliases;
  readonly limits: Limits;
  readonly store: Pick<Store, "leads" | "sync">;
  /** The time before which nothing may stay, or `-Infinity` unless retention is strict. */
  strictHorizon(): number;
  /** Stores what `make` gives once the writes before it are done. */
  saveMarks(make: () => StoredRecord[]): Promise<void>;
  /** Has the store rid itself of the bytes of overwritten records. It never fails. */
  scrub(): Promise<void>;
  /** Whether destinations may be shown the subjects in a chain. */
  readonly sendsSubjects: boolean;
}

type AnyScanner = Scanner | OutbreakScanner;

const TICK_MS = 500;
const CLOSING_MS = 2000;

/** Raises the alerts of the watches that are tracked here, stores them and has them sent. */
export class Alerts {
  /** One for each destination. */
  readonly outboxes: Outbox[] = [];
  readonly marks: HandledMarks;
  readonly #closed = new AbortController();
  readonly #book: AlertBook;
  readonly #raised: Observable<Alert>;
  readonly #scanners = new Map<string, Scanner>();
  readonly #outbreakScanners = new Map<string, OutbreakScanner>();
  readonly #topics = new Map<string, string>();
  #isOpen = false;
  #isLeading = false;
  #stopTicking: (() => void) | undefined;
  #tending: Promise<void> | undefined;
  #mayHoldErased = true;
  #needsSweep = true;
  #sweptTo = -Infinity;

  constructor(private readonly parts: AlertParts) {
    this.#book = new AlertBook(parts, this.#closed.signal);
    this.marks = new HandledMarks(this.#book.records);
    this.#raised = this.#book.written.pipe(
      filter(({ isNew }) => isNew && this.#isOpen),
      map(({ id }) => structuredClone(this.#book.records.get(id)?.alert)),
      filter((alert) => alert !== undefined),
      map((alert) => ({ ...alert, handled: false })),
      share(),
    );
  }

  /** The share in use of the room for stored alerts. Beyond 1, no more are raised. */
  get roomUsed(): number {
    return this.#book.roomUsed;
  }

  /** How many stored alerts nobody has marked as handled. */
  get open(): number {
    return this.#book.newestFirst.filter((record) => !this.marks.covers(record)).length;
  }

  markHandled(id: string, isHandled: boolean): Promise<void> {
    return this.parts.saveMarks(() => this.marks.writesFor(id, isHandled));
  }

  /** Sends to these destinations too, beginning with the stored alerts that they have not had. */
  deliverTo(destinations: readonly AlertDestination[]): void {
    if (!Array.isArray(destinations) || destinations.some((one) => !one?.send)) {
      throw new TypeError('"destinations" must be the list that alertDestinations({ … }) gives');
    }
    const { tracks, notify } = this.parts;
    const isSender = () => this.#isLeading;
    const parts = { book: this.#book, closed: this.#closed.signal, tracks, notify, isSender };
    for (const given of destinations) {
      const destination = this.parts.sendsSubjects ? given : keptFromSubjects(given);
      if (this.outboxes.some(({ name }) => name === destination.name)) {
        throw new RangeError(`The monitor has a ${destination.name} destination already; keep one`);
      }
      this.outboxes.push(new Outbox(destination, parts));
      const { warning: message } = destination;
      if (message !== undefined) notify({ level: "warning", kind: "alerts", message });
    }
  }

  /** Call once the store has been read back. */
  start(): void {
    this.#isOpen = true;
    this.#lead(this.parts.store.leads());
  }

  /** Takes the store's report of a record. */
  heard(id: string, value: unknown): void {
    this.#book.heard(id, value);
    this.#sweepSoon();
  }

  /** Call when a watch is saved, removed or started anew. */
  redefine(id: string): void {
    const { definitions, scheduler, limits, aliases } = this.parts;
    const [stored, watch] = [definitions.get(id), scheduler.get(id)];
    for (const scanner of this.#scannersOf(id)) scanner.close();
    this.#scanners.delete(id);
    this.#outbreakScanners.delete(id);
    this.#topics.delete(id);
    this.#needsSweep = true;
    if (stored?.alerts === undefined || watch === undefined) return;
    this.#sweepSoon();
    if (!this.#isLeading) return;
    const [alerts, limit] = [stored.alerts, limits.alertsPerRule];
    const parts = { topic: topicOf(id, stored), book: this.#book };
    const newMatcher = () => new RuleMatcher(alerts, { aliases, limit });
    this.#scanners.set(id, new Scanner(watch, { ...parts, newMatcher }));
    const rules = outbreakRulesOf(stored);
    if (rules.length === 0) return;
    this.#outbreakScanners.set(id, new OutbreakScanner(watch, { ...parts, rules, limit }));
  }

  /** Call when the log has gained events. */
  heardEvents(): void {
    for (const scanner of this.#outbreakScanners.values()) scanner.wake();
  }

  /** Resolves once the log as it is now has been searched for outbreaks, or alerts are held up. */
  searched(): Promise<unknown> {
    return this.#settled(this.#outbreakScanners.values());
  }

  /** The writes that take what is removed out of the stored alerts. They go with the removal. */
  without(removal: Removal): AlertWrite[] {
    const log = this.parts.log.current;
    const stays = (serial: number) => !isRemoved(log.eventAt(serial), removal);
    const takesTag = (tag: string) =>
      log.tags.someWith(tag, () => true) && !log.tags.someWith(tag, stays);
    return this.#book.without(removal, takesTag);
  }

  /** Call on every erasure. Its node may not have known of all alerts that name the person. */
  erased(): void {
    this.#mayHoldErased = this.#needsSweep = true;
    this.heardEvents();
  }

  /** Call when loads were taken back. What rested on them is raised again if it still holds. */
  tookBack(): void {
    for (const watch of this.#book.withdraw()) this.redefine(watch);
  }

  /** The alerts that any node stores from now on. */
  raised(watch?: string): Observable<Alert> {
    return this.#raised.pipe(filter((alert) => (watch ?? alert.watch) === alert.watch));
  }

  async list(options: AlertListOptions): Promise<AlertList> {
    // The caller has just read the store, so a node whose turn has come need not wait for a tick.
    if (!this.#isLeading && this.parts.store.leads()) this.#lead(true);
    if (options.wait ?? true) await this.#settled();
    return readAlerts(this.#book.newestFirst, this, options);
  }

  /** Gives what is due a moment to be stored and sent. The rest waits in the store. */
  async close(): Promise<void> {
    this.#stopTicking?.();
    const sent = this.#settled().then(() => Promise.all(this.outboxes.map(({ idle }) => idle)));
    await Promise.race([sent, pause(CLOSING_MS, this.#closed.signal)]);
    // A send that was cut off would be repeated, though its receiver may well have taken it.
    const stopped = Promise.all(this.outboxes.map((outbox) => outbox.stop()));
    await firstValueFrom(merge(stopped, this.#book.heldUp));
    this.#closed.abort();
    this.#lead(false);
    this.#book.written.complete();
  }

  // Alerts that are held up must not keep a reader from those that are stored.
  #settled(
    scanners: Iterable<AnyScanner> = [
      ...this.#scanners.values(),
      ...this.#outbreakScanners.values(),
    ],
  ): Promise<unknown> {
    const stored = Promise.all(Array.from(scanners, (scanner) => scanner.settled()));
    return firstValueFrom(merge(stored, this.#book.heldUp));
  }

  #scannersOf(id: string): AnyScanner[] {
    return [this.#scanners.get(id), this.#outbreakScanners.get(id)].filter((one) => !!one);
  }

  #lead(isLeading: boolean): void {
    this.#isLeading = isLeading && !this.#closed.signal.aborted;
    for (const id of new Set([...this.parts.definitions.keys(), ...this.#scanners.keys()])) {
      this.redefine(id);
    }
    for (const outbox of this.outboxes) outbox.wake();
  }

  // A monitor that has no alerts has no timer either.
  #sweepSoon(): void {
    this.#needsSweep = true;
    if (!this.#closed.signal.aborted) this.#stopTicking ??= every(TICK_MS, () => this.#tick());
  }

  #tick(): void {
    if (!this.#isOpen) return;
    const leads = this.parts.store.leads();
    if (this.#isLeading && !leads) this.#lead(false);
    if (leads) this.#tending ??= this.#tend().finally(() => this.#tending = undefined);
  }

  async #tend(): Promise<void> {
    const { parts } = this;
    const horizon = parts.log.current.horizon;
    if (this.#isLeading && !this.#needsSweep && horizon === this.#sweptTo) return;
    // Neither taking over nor dropping an orphan is safe without the other nodes' latest writes.
    if (!await parts.store.sync().then(() => true, () => false)) return;
    if (!this.#isLeading) this.#lead(parts.store.leads());
    const erased = this.#mayHoldErased ? parts.erased : undefined;
    this.#needsSweep = this.#mayHoldErased = false;
    const hasMoved = horizon !== this.#sweptTo;
    this.#sweptTo = horizon;
    const edits = await inSlices(sweep(this.#book.records, {
      horizon: parts.strictHorizon(),
      subjectsFrom: horizon,
      erased,
      holdsTag(tag, from) {
        const { tags, edges } = parts.log.current;
        return tags.someWith(tag, (serial) => edges.arrival[serial] >= from);
      },
      owns: ({ watch }) => parts.tracks(watch),
      isDelivered: ({ sent }) => this.outboxes.every(({ name }) => sent.includes(name)),
      isOrphan: ({ watch, topic }) => this.#topicOf(watch) !== topic,
      isWithdrawn: (record) => this.#book.isWithdrawn(record),
      mayRecur: (id, { watch }) => {
        const scanners = this.#scannersOf(watch);
        if (scanners.length === 0) return !this.#isLeading;
        const isComplete = scanners.every((scanner) => scanner.isComplete);
        this.#needsSweep ||= !isComplete;
        return !isComplete || scanners.some(({ due }) => due.has(id));
      },
    }));
    const hasTags = edits.some(([id]) => {
      const { tag, path = [] } = this.#book.records.get(id)?.alert ?? {};
      return tag !== undefined || path.some(({ tags }) => tags);
    });
    await this.#book.edit(edits);
    // A mark that stays for now covers nothing, and goes with the next sweep.
    await parts.saveMarks(() => this.marks.leftovers()).catch(() => {});
    if (hasMoved && hasTags) await parts.scrub();
  }

  #topicOf(id: string): string | undefined {
    const stored = this.parts.definitions.get(id);
    if (stored !== undefined && !this.#topics.has(id)) this.#topics.set(id, topicOf(id, stored));
    return this.#topics.get(id);
  }
}

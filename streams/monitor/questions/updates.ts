import { concatWith, defer, Observable, of, Subject } from "../../deps/rxjs.ts";
import type { Change, Update } from "../contract/answers.ts";
import { inSlices } from "../resources/pacing.ts";
import { LARGEST_PAGE } from "../contract/paging.ts";
import { firstPage } from "./snapshot.ts";
import type { Scheduler } from "../watches/scheduler.ts";
import type { Watch } from "../watches/watch.ts";

/** Tells those who follow a watch of its changes. */
export class Updates {
  // A journal is no cache: followers hang on it, so it stays for as long as its watch does.
  readonly #journals = new WeakMap<Watch, Journal>();

  constructor(private readonly scheduler: Scheduler) {}

  /**
   * A watch's snapshot, or its changes since `lastId` if they are still known; then its further
   * changes, and those of each watch that replaces it, until there is none.
   */
  follow(id: string, lastId?: string): Observable<Update> {
    const { scheduler } = this;
    const watch = scheduler.get(id);
    if (!watch) return scheduler.isClosed ? of() : of({ event: "removed", data: { id } });
    scheduler.hurry(watch);
    return new Observable<Update>((subscriber) => {
      const begin = (revision: number | undefined) => {
        if (revision === undefined || subscriber.closed) return subscriber.complete();
        const journal = this.#journals.get(watch) ?? new Journal(watch, revision);
        this.#journals.set(watch, journal);
        const missed = journal.since(lastId) ?? [journal.snapshot(revision)];
        for (const update of missed) subscriber.next(update);
        journal.updates.subscribe(subscriber);
      };
      inSlices(watch.unknown.compare(watch.trees.log))
        .then(() => watch.whenCurrent(begin), (error) => subscriber.error(error));
    }).pipe(concatWith(defer(() => this.follow(id, lastId))));
  }
}

// The latest changes of a watch that has been followed, up to a page of arrivals in all.
class Journal {
  readonly updates = new Subject<Update>();
  // Tells this journal's ids from those of another process, or of an earlier watch of this name.
  readonly #epoch = crypto.randomUUID().slice(0, 8);
  readonly #changes: Change[] = [];
  #arrivals = 0;
  #wholeSince: number;
  #haltedAt: number | undefined;
  #reached: number;

  constructor(private readonly watch: Watch, revision: number) {
    this.#wholeSince = revision;
    this.#haltedAt = watch.halt?.at;
    this.#reached = watch.trees.arrivals.finished.size;
    watch.changes.subscribe({
      next: (change) => this.#record(change),
      complete: () => this.updates.complete(),
    });
  }

  snapshot(revision: number): Update {
    const data = firstPage(this.watch, revision, LARGEST_PAGE);
    return { event: "snapshot", id: `${this.#epoch}-${revision}`, data };
  }

  since(lastId = ""): Update[] | undefined {
    const [, epoch, digits] = /^(\w+)-(\d+)$/.exec(lastId) ?? [];
    const revision = Number(digits);
    if (epoch !== this.#epoch || revision < this.#wholeSince) return undefined;
    if (revision > this.watch.trees.log.revision) return undefined;
    return this.#changes.filter((change) => change.revision > revision).map(this.#asUpdate);
  }

  readonly #asUpdate = (data: Change): Update => {
    return { event: "change", id: `${this.#epoch}-${data.revision}`, data };
  };

  #record(change: Change): void {
    const haltMoved = change.halted?.at !== this.#haltedAt;
    this.#haltedAt = change.halted?.at;
    const gained = change.arrivals.filter(({ corrected }) => !corrected).length;
    const hasLost = change.reached < this.#reached + gained;
    this.#reached = change.reached;
    // A halt or a new origin can take arrivals away, which no change can say.
    if (haltMoved || hasLost || change.arrivals.length > LARGEST_PAGE) {
      this.#changes.length = this.#arrivals = 0;
      this.#wholeSince = change.revision + 1;
      return this.updates.next(this.snapshot(change.revision));
    }
    this.#changes.push(change);
    this.#arrivals += change.arrivals.length;
    while (this.#arrivals > LARGEST_PAGE) {
      const oldest = this.#changes.shift()!;
      this.#arrivals -= oldest.arrivals.length;
      this.#wholeSince = oldest.revision;
    }
    this.updates.next(this.#asUpdate(change));
  }
}

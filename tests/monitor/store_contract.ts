import { deepEqual, equal, ok } from "../deps/assert.ts";
import type { Store, StoredEvent, StoredWatch } from "../../streams/monitor/contract/store.ts";
import { at, Witness } from "./witness.ts";

/** An empty place to store things, such as a file or a stream. `await using` removes it. */
export interface Place extends AsyncDisposable {
  /** A new store, not yet opened, on this place. */
  store(): Store;
}

/** What kind of store is tested. */
export interface StoreKind {
  /** Makes a place, once for each test. */
  place(): Place | Promise<Place>;
  /** Whether a later store on the place finds what an earlier one stored. */
  readonly durable: boolean;
  /** Whether several stores may have the place open at once. Those are never given kept events. */
  readonly shared?: boolean;
  /** Skips the tests. */
  readonly ignore?: boolean;
}

const PLAIN: StoredWatch = { sources: ["a"], blocked: [], strict: false, undirected: false };
const RULED: StoredWatch = {
  ...{ sources: ["å", "7"], blocked: ['"x"'], strict: true, undirected: true },
  ...{ since: -0.5, until: 1e10, horizon: 0, maxWait: 0, alerts: [{ count: 3, maxHops: 2 }] },
};
const AWKWARD: StoredEvent[] = [
  { from: "007", to: "1e3", time: -1.5, arrival: 1709649000.123456, key: "0" },
  { from: "'); DROP TABLE events; --", to: '\ufeff"\\\n', time: 0, arrival: 0, key: 0 },
  { from: "李@example.com", to: "😀 *.>", time: 5e-324, arrival: 1e300, key: "é".repeat(1000) },
  at(0.1 + 0.2, 2 ** 31),
  at(2 ** 53),
];
const MANY = Array.from({ length: 10_001 }, (_, i) => at((i * 7919) % 1000, `m${i}`));

/** Registers the tests that every store must pass. */
export function storeContract(name: string, kind: StoreKind): void {
  const test = (title: string, applies: boolean, check: (place: Place) => Promise<void>) => {
    if (!applies) return;
    Deno.test(`${name} store: ${title}`, { ignore: kind.ignore }, async () => {
      await using place = await kind.place();
      await check(place);
    });
  };
  const { durable, shared = false } = kind;

  test("starts empty and without trouble", true, async (place) => {
    await using witness = await Witness.open(place.store());
    await witness.store.sync();
    deepEqual([witness.heard, witness.watches.size, witness.cut], [[], 0, undefined]);
    deepEqual([witness.store.trouble(), witness.store.shared], [undefined, shared]);
  });

  test("tells of each batch in order before it gives the receipts", true, async (place) => {
    await using witness = await Witness.open(place.store());
    const receipts = await witness.store.append([[at(3), at(1, "x")], AWKWARD, [at(3)]]);
    deepEqual(receipts.map(({ accepted }) => accepted), [2, AWKWARD.length, 1]);
    deepEqual(witness.heard, [at(3), at(1, "x"), ...AWKWARD, at(3)]);
    assertRising(witness.revisions);
  });

  test("tells of watches as they are saved, replaced and removed", true, async (place) => {
    await using witness = await Witness.open(place.store());
    for (const watch of [PLAIN, RULED, undefined]) {
      await witness.store.saveWatch("w", watch);
      deepEqual(witness.watches.get("w"), watch);
    }
  });

  test("tells of the horizon, and takes events after it", true, async (place) => {
    await using witness = await Witness.open(place.store());
    await witness.store.append([[at(1), at(9)]]);
    await witness.store.prune(5, []);
    equal(witness.cut?.horizon, 5);
    await witness.store.append([[at(5)]]);
    deepEqual(witness.heard, [at(1), at(9), at(5)]);
    assertRising(witness.revisions);
  });

  test("gives back the same events, order and revision", durable, async (place) => {
    const before = await written(place, async (store) => {
      await store.append([AWKWARD, MANY]);
      await store.append([[at(2), at(2)]]);
    });
    await using after = await Witness.open(place.store());
    deepEqual(after.heard, [...AWKWARD, ...MANY, at(2), at(2)]);
    equal(after.revision, before.revision);
    await after.store.append([[at(4)]]);
    assertRising(after.revisions);
  });

  test("gives back the watches that were left", durable, async (place) => {
    const ids = ["Zoë +1.a:b~@", "gone", "w", "W"];
    await written(place, async (store) => {
      for (const id of ids) await store.saveWatch(id, PLAIN);
      await store.saveWatch("w", RULED);
      await store.saveWatch("gone", undefined);
    });
    await using after = await Witness.open(place.store());
    deepEqual(after.watches, new Map([[ids[0], PLAIN], ["w", RULED], ["W", PLAIN]]));
  });

  test("forgets what a prune dropped, but not the revision", durable, async (place) => {
    const before = await written(place, async (store) => {
      for (const time of [1, 2, 5, 9]) await store.append([[at(time)]]);
      await store.prune(5, []);
    });
    await using after = await Witness.open(place.store());
    deepEqual(after.heard, [at(5), at(9)]);
    deepEqual([after.cut?.horizon, after.revision], [5, before.revision]);
  });

  test("tells of the last prune's kept events before its horizon", durable && !shared, async (
    place,
  ) => {
    const kept = MANY.filter(({ time }, i) => time < 900 && i % 3 > 0);
    const before = await written(place, async (store) => {
      await store.append([MANY, [at(7)]]);
      await store.prune(500, MANY.filter(({ time }) => time < 500));
      await store.prune(900, kept);
    });
    await using after = await Witness.open(place.store());
    deepEqual(after.heard, [...kept, ...MANY.filter(({ time }) => time >= 900)]);
    deepEqual(after.cut, { horizon: 900, after: kept.length });
    equal(after.revision, before.revision);
    await after.store.append([[at(901)]]);
    assertRising(after.revisions);
  });

  test("keeps the revision when a prune leaves nothing", durable && !shared, async (place) => {
    const before = await written(place, async (store) => {
      await store.append([[at(1), at(2)]]);
      await store.prune(5, []);
    });
    await using after = await Witness.open(place.store());
    deepEqual([after.heard, after.revision], [[], before.revision]);
  });

  test("tells of records, and of a removal with a revision of its own", true, async (place) => {
    await using witness = await Witness.open(place.store());
    const { store } = witness;
    await store.append([[at(1, "m")]]);
    await store.saveWatch("gone", PLAIN);
    await store.saveRecords([{ kind: "alert", key: "k", value: { sent: false } }]);
    deepEqual(witness.records, new Map([["alert k", { sent: false }]]));
    const watches = new Map([["gone", undefined], ["w", RULED]]);
    await store.remove({ id: "m", watches }, [
      { kind: "alert", key: "k", value: undefined },
      { kind: "tombstone", key: "t", value: true },
    ]);
    deepEqual(witness.records, new Map([["tombstone t", true]]));
    deepEqual([witness.watches, witness.revisions.length], [new Map([["w", RULED]]), 2]);
    await store.append([[at(2)]]);
    assertRising(witness.revisions);
  });

  test("gives back the records that were left, before any event", durable, async (place) => {
    const values = [null, false, "", { "é": ["\n", 0.1] }];
    const many = Array.from(
      { length: 600 },
      (_, i) => ({ kind: "a-b", key: `${i} *.>é`, value: values[i % 4] }),
    );
    const before = await written(place, async (store) => {
      await store.append([[at(1), at(2, "m")]]);
      await store.saveRecords([...many, { ...many[0], value: 7 }, { ...many[1], kind: "other" }]);
      await store.remove({ id: "m" }, [{ ...many[1], value: undefined }]);
    });
    await using after = await Witness.open(place.store());
    deepEqual([after.records, after.revision], [before.records, before.revision]);
    deepEqual([after.records.size, after.records.get("a-b 0 *.>é")], [600, 7]);
    deepEqual([after.eventsBeforeRecords, after.heard], [0, shared ? before.heard : [at(1)]]);
  });

  test("tells all its users the same, in one order", shared, async (place) => {
    await using one = await Witness.open(place.store());
    await using two = await Witness.open(place.store());
    await Promise.all([one, two].map(async ({ store }, i) => {
      for (let time = 0; time < 20; time++) await store.append([[at(time, `${i}-${time}`)]]);
      await store.saveWatch(`w${i}`, PLAIN);
    }));
    await Promise.all([one.store.sync(), two.store.sync()]);
    deepEqual([one.heard.length, one.watches.size], [40, 2]);
    deepEqual([two.heard, two.watches, two.revision], [one.heard, one.watches, one.revision]);
  });
}

async function written(place: Place, write: (store: Store) => Promise<void>): Promise<Witness> {
  await using witness = await Witness.open(place.store());
  await write(witness.store);
  return witness;
}

function assertRising(revisions: readonly number[]): void {
  ok(revisions.every((revision, i) => revision > (revisions[i - 1] ?? 0)), `${revisions}`);
}

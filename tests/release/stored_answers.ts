import { deepEqual } from "../deps/assert.ts";

/** The stores that the releases wrote. The README there says how. */
export const STORES = new URL("fixtures/stores/", import.meta.url);

/** All that a monitor says about what it holds, as JSON. */
export async function answersOf(monitor) {
  const watches = await monitor.watches();
  const [snapshots, vertices, origins] = [[], [], []];
  const reached = new Set();
  for (const { id } of watches) {
    const snapshot = await monitor.snapshot(id);
    snapshots.push(snapshot, await monitor.snapshot(id, { asOf: 700 }));
    for (const { vertex } of snapshot.arrivals) {
      vertices.push(await monitor.vertex(id, vertex));
      reached.add(vertex);
    }
  }
  for (const vertex of reached) origins.push(await monitor.origins(vertex));
  const { revision, events, newest, malformed } = monitor.status();
  const status = { revision, events, newest, malformed };
  return JSON.parse(JSON.stringify({ status, watches, snapshots, vertices, origins }));
}

/** Asserts that a monitor gives the recorded answers. It may add fields, but no rows. */
export async function assertAnswers(monitor, recorded) {
  deepEqual(withFieldsOf(recorded, await answersOf(monitor)), recorded);
}

/** A fixture's JSON. */
export function readStored(name) {
  return JSON.parse(Deno.readTextFileSync(new URL(name, STORES)));
}

function withFieldsOf(model, value) {
  if (Object(model) !== model || Object(value) !== value) return value;
  if (Array.isArray(value)) return value.map((item, i) => withFieldsOf(model[i], item));
  return Object.fromEntries(
    Object.keys(model).map((key) => [key, withFieldsOf(model[key], value[key])]),
  );
}

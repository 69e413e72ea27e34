import { createApp } from "../../mod.ts";
import { deepEqual, ok } from "../deps/assert.ts";
import { fc } from "../deps/fast_check.ts";
import { assertArrivals } from "../monitor/support.ts";
import { chronological } from "../support/scenarios.ts";

/** A monitor's routes, asked in process. */
export function routesOf(monitor, options = {}) {
  const { request } = createApp(monitor, options);
  const send = (line: string, body?, headers?) =>
    request(line.split(" ")[1], { method: line.split(" ")[0], body, headers });
  async function json(line: string, body?) {
    const response = await send(line, body);
    ok(response.ok, `${line}: ${response.status} ${await response.clone().text()}`);
    return await response.json();
  }
  return {
    send,
    json,
    load: (name: string, body: string, options = "") =>
      json(`POST /events?resumable&name=${encodeURIComponent(name)}${options}`, body),
    takeBack: (id: string) => json(`DELETE /loads/${id}`),
    loads: async () => (await json("GET /loads")).loads,
    report: async (watch: string) => await (await send(`GET /watches/${watch}/report`)).text(),
  };
}

/** A table of rows written as `a>b@1 b>c@2`. */
export function csv(rows: string): string {
  return `from,to,time\n${rows.replace(/[>@]/g, ",").replaceAll(" ", "\n")}\n`;
}

/** The held events, written in the same way. */
export async function heldBy(monitor): Promise<string> {
  const events = await Array.fromAsync<{ from; to; time }>(monitor.events());
  return events.map(({ from, to, time }) => `${from}>${to}@${time}`).join(" ");
}

// There are few of everything, so that most rows repeat another, with its time or without.
const rows = fc.array(
  fc.record({
    pair: fc.constantFrom("ab", "ac", "bc", "cd", "bd"),
    time: fc.integer({ min: 1, max: 3 }),
    number: fc.integer({ min: 1, max: 2 }),
  }),
  { minLength: 1, maxLength: 6 },
);
const file = { column: fc.constantFrom("", "id", "message_id"), rows };
const post = { column: fc.constantFrom("", "message_id"), rows };

const steps = fc.array(
  fc.oneof(
    { weight: 6, arbitrary: fc.record({ step: fc.constant("load"), ...file }) },
    { weight: 2, arbitrary: fc.record({ step: fc.constant("post"), ...post }) },
    { weight: 5, arbitrary: fc.record({ step: fc.constant("takeBack"), which: fc.nat() }) },
    { weight: 2, arbitrary: fc.record({ step: fc.constant("restart") }) },
    fc.record({ step: fc.constantFrom("erase", "delete", "afresh") }),
  ),
  { minLength: 4, maxLength: 14, size: "max" },
);

/** Each begins with two files that overlap. */
export const histories = fc.tuple(fc.record(file), rows, steps).map(([first, more, rest]) => [
  { step: "load", ...first },
  { step: "load", ...first, rows: [...more, ...first.rows] },
  ...rest,
]);

/** What a monitor holds that was given these files alone, and none that was taken back. */
function modelOf(files, removed: Set<string>) {
  const held = new Map();
  for (const { column, rows } of files) {
    const copies = new Map();
    for (const { pair: [from, to], time, number } of rows) {
      const id = { "id": `${number}`, "message_id": `m${number}` }[column];
      const edge = `${from} ${to} ${time}`;
      copies.set(edge, (copies.get(edge) ?? 0) + 1);
      const key = column === "message_id"
        ? `${from} ${to} ${id}`
        : `${edge} ${id ?? `copy ${copies.get(edge)}`}`;
      if (held.has(key) || [from, to, id].some((text) => removed.has(text))) continue;
      held.set(key, { from, to, time, ...id && { id } });
    }
  }
  return chronological([...held.values()]);
}

export function tableOf({ column, rows }): string {
  const idOf = (number) => ({ "": [], "id": [number], "message_id": [`m${number}`] })[column];
  const lines = rows.map(({ pair, time, number }) => [...pair, time, ...idOf(number)].join());
  return [["from", "to", "time", ...column && [column]].join(), ...lines, ""].join("\n");
}

/**
 * Plays a history, and holds every node to the model after each step. `restart` gives the nodes
 * that there are after one. Gives how many loads left events behind for another that brought them.
 */
export async function play(history, nodes, restart = () => nodes): Promise<number> {
  let [files, sharing] = [[], 0];
  const removed = new Set<string>();
  await nodes[0].watch("w", { sources: "a" });
  for (const [i, action] of history.entries()) {
    const node = nodes[i % nodes.length];
    const [routes, before] = [routesOf(node), modelOf(files, removed).length];
    const loads = files.filter(({ id }) => id !== undefined);
    if (action.step === "load" || action.step === "post") {
      const name = action.step === "load" ? `&name=${i}.csv` : "";
      const receipt = await routes.json(`POST /events?resumable${name}`, tableOf(action));
      files.push({ ...action, id: receipt.load });
      deepEqual(receipt.accepted, modelOf(files, removed).length - before);
    } else if (action.step === "takeBack" && loads.length > 0) {
      const load = loads[action.which % loads.length];
      files = files.filter((file) => file !== load);
      const { deleted } = await routes.takeBack(load.id);
      deepEqual(deleted, before - modelOf(files, removed).length);
      if (deleted < modelOf([load], removed).length) sharing++;
    } else if (action.step === "afresh") {
      files = files.filter(({ id }) => id === undefined);
      await routes.json("DELETE /loads");
    } else if (action.step === "erase") removed.add("c") && await node.erase("c");
    else if (action.step === "delete") removed.add("m1") && await node.deleteMessage("m1");
    else if (action.step === "restart") nodes = await restart();

    const events = modelOf(files, removed);
    for (const node of nodes) {
      deepEqual(await Array.fromAsync(node.events()), events);
      await assertArrivals(node, { id: "w", sources: ["a"], events });
      const { loads, otherEvents } = await routesOf(node).json("GET /loads");
      deepEqual(loads.map(({ id }) => id).sort(), files.flatMap(({ id }) => id ?? []).sort());
      deepEqual(otherEvents, modelOf(files.filter(({ id }) => id === undefined), removed).length);
    }
  }
  return sharing;
}

// @ts-check

import { getJson, request } from "./request.js";

/** @import { AlertList } from "../../monitor/contract/alert.ts" */
/** @import * as Answers from "../../monitor/contract/answers.ts" */
/** @import { VertexList } from "../../monitor/log/busiest_vertices.ts" */
/** @import { Outline } from "../../monitor/questions/outline.ts" */
/** @import { Overview } from "../../monitor/questions/overview.ts" */
/** @import { WatchSpec } from "../../monitor/contract/requests.ts" */
/** @import { Query } from "./request.js" */

const REPORT_PATIENCE_MS = 300_000;

/** @type {import("../../../lib/rule_table.ts").Rule[]} The server puts them into the page. */
export const RULES = JSON.parse(document.getElementById("rule-table")?.textContent ?? "");

/** @type {() => Promise<{ rights: string[] }>} */
export const getAccess = () => getJson("access");

/** @type {() => Promise<{ watches: Answers.WatchInfo[] }>} */
export const getWatches = () => getJson("watches");

/** @type {() => Promise<Overview>} */
export const getOverview = () => getJson("overview");

/** @type {(query: Query) => Promise<VertexList>} */
export const getVertices = (query) => getJson("vertices", query);

/** @type {(query: Query) => Promise<Answers.CommonOriginsReport>} */
export const getCommonOrigins = (query) => getJson("common-origins", query);

/** @type {(query: Query) => Promise<AlertList>} */
export const getAlerts = (query) => getJson("alerts", query);

/** @type {(id: string, query: Query) => Promise<Answers.Snapshot>} */
export const getSnapshot = (id, query) => getJson(pathOf(id), query);

/** @type {(id: string, query: Query) => Promise<Outline>} */
export const getOutline = (id, query) => getJson(`${pathOf(id)}/outline`, query);

/** @type {(id: string, query: Query) => Promise<Answers.GatekeepersReport>} */
export const getGatekeepers = (id, query) => getJson(`${pathOf(id)}/gatekeepers`, query);

/**
 * @param {string} id
 * @param {Query} query
 */
export async function getReport(id, query) {
  const signal = AbortSignal.timeout(REPORT_PATIENCE_MS);
  return await (await request(`${pathOf(id)}/report`, { query, signal })).blob();
}

/**
 * Opens a watch's stream. `EventSource` could not send the token in a header.
 * @param {string} id
 * @param {AbortSignal} signal
 */
export async function openStream(id, signal) {
  return (await request(`${pathOf(id)}/stream`, { signal })).body?.getReader();
}

/**
 * Adds a watch, and gives its name, which by default is made from its first source or its topic.
 * @param {WatchSpec} spec
 * @param {string} [name]
 */
export async function addWatch(spec, name) {
  const taken = new Set((await getWatches()).watches.map(({ id }) => id));
  const [stem = "outbreaks"] = [spec.sources ?? [], spec.about ?? []].flat();
  const id = name || freeName(String(stem), taken);
  // The monitor would replace it without a word.
  if (taken.has(id)) throw new Error(`There is a watch “${id}” already. Choose another name.`);
  await request(pathOf(id), { method: "PUT", body: JSON.stringify(spec) });
  return id;
}

/**
 * Changes some rules of a watch, and keeps the others as the monitor has them.
 * @param {string} id
 * @param {(watch: Answers.WatchInfo) => Partial<WatchSpec>} change
 */
export async function changeWatch(id, change) {
  const watch = (await getWatches()).watches.find((other) => other.id === id);
  if (watch === undefined) throw new Error(`The watch “${id}” has been removed.`);
  const rules = Object.entries(watch).filter(([key]) => RULES.some(({ name }) => name === key));
  const { sources, alerts, title } = watch;
  const spec = { sources, ...Object.fromEntries(rules), alerts, title };
  await request(pathOf(id), { method: "PUT", body: JSON.stringify({ ...spec, ...change(watch) }) });
}

/** @param {string} id */
export async function deleteWatch(id) {
  await request(pathOf(id), { method: "DELETE" });
}

/** @param {string} id */
function pathOf(id) {
  return `watches/${encodeURIComponent(id)}`;
}

/**
 * @param {string} source
 * @param {Set<string>} taken
 */
function freeName(source, taken) {
  const words = source.match(/[\p{L}\p{N}_@+][\p{L}\p{N}\p{M}_@+.-]*/gu) ?? ["watch"];
  const stem = [...words.join(" ")].slice(0, 60).join("").trim();
  let name = stem;
  for (let copy = 2; taken.has(name); copy++) name = `${stem} ${copy}`;
  return name;
}

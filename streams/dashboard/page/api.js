// @ts-check

import { getJson, request } from "./request.js";

/** @import { AlertList } from "../../monitor/contract/alert.ts" */
/** @import * as Answers from "../../monitor/contract/answers.ts" */
/** @import { InputStatus } from "../../monitor/contract/connector.ts" */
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

/** @type {() => Promise<{ inputs: InputStatus[] }>} Counting would cost a pass over the events. */
export const getInputs = () => getJson("overview", { count: false });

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
 * @param {string} id
 * @param {WatchSpec} spec
 * @param {Record<string, string>} headers The condition on the version that it replaces.
 * @returns {Promise<Answers.SavedWatch>}
 */
export async function putWatch(id, spec, headers) {
  const body = JSON.stringify(spec);
  return await (await request(pathOf(id), { method: "PUT", headers, body })).json();
}

/**
 * @param {string} id
 * @param {boolean} isHandled
 */
export async function markAlert(id, isHandled) {
  const method = isHandled ? "PUT" : "DELETE";
  await request(`alerts/${encodeURIComponent(id)}/handled`, { method });
}

/** @param {string} id */
export async function deleteWatch(id) {
  await request(pathOf(id), { method: "DELETE" });
}

/** @param {string} id */
function pathOf(id) {
  return `watches/${encodeURIComponent(id)}`;
}

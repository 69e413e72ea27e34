// @ts-check

/** @import { Snapshot, WatchInfo } from "../../../monitor/answers.ts" */
/** @import { Outline } from "../../../monitor/readings/outline.ts" */
/** @typedef {Record<string, string | number | undefined>} Query */

/** The address under which the monitor answers. */
export const BASE = new URL("..", import.meta.url);

// Two monitors can share a host, and must not be sent each other's token.
const TOKEN_KEY = `lightcone-token ${BASE.pathname}`;
const PATIENCE_MS = 30_000;

/** A request that failed. */
export class RequestError extends Error {
  /**
   * @param {string} message
   * @param {number} status 0 when there was no answer.
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/** Whether this tab was given a token. */
export function hasToken() {
  return sessionStorage.getItem(TOKEN_KEY) !== null;
}

/**
 * Keeps a token until the tab closes. Throws if no header could carry it.
 * @param {string} token
 */
export function keepToken(token) {
  if (/[^ -~]/.test(token)) throw new Error("That is not the token: check its characters.");
  sessionStorage.setItem(TOKEN_KEY, token);
}

/** @returns {Promise<WatchInfo[]>} All watches. */
export async function getWatches() {
  return (await (await request("watches")).json()).watches;
}

/**
 * @param {string} id
 * @param {Query} query
 * @returns {Promise<Snapshot>} A page of a watch's arrivals.
 */
export async function getSnapshot(id, query) {
  return await (await request(pathOf(id), { query })).json();
}

/**
 * @param {string} id
 * @param {Query} query
 * @returns {Promise<Outline>} A watch's picture.
 */
export async function getOutline(id, query) {
  return await (await request(`${pathOf(id)}/outline`, { query })).json();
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
 * Adds a watch.
 * @param {string} id
 * @param {import("../../../monitor/requests.ts").WatchSpec} spec
 */
export async function putWatch(id, spec) {
  await request(pathOf(id), { method: "PUT", body: JSON.stringify(spec) });
}

/**
 * Removes a watch.
 * @param {string} id
 */
export async function deleteWatch(id) {
  await request(pathOf(id), { method: "DELETE" });
}

/** @param {string} id */
function pathOf(id) {
  return `watches/${encodeURIComponent(id)}`;
}

/**
 * @param {string} path
 * @param {RequestInit & { query?: Query }} [options]
 */
async function request(path, { query = {}, ...init } = {}) {
  const url = new URL(path, BASE);
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined && value !== "") url.searchParams.set(name, String(value));
  }
  const headers = new Headers(init.body ? { "content-type": "application/json" } : {});
  if (hasToken()) headers.set("authorization", `Bearer ${sessionStorage.getItem(TOKEN_KEY)}`);
  const signal = init.signal ?? AbortSignal.timeout(PATIENCE_MS);
  const response = await fetch(url, { ...init, headers, signal, cache: "no-store" }).catch(() => {
    throw new RequestError("The monitor does not answer.", 0);
  });
  if (response.ok) return response;
  const { error } = await response.json().catch(() => ({}));
  throw new RequestError(error ?? `The monitor answered ${response.status}.`, response.status);
}

// @ts-check

import { keep, recall } from "./tab_storage.js";

/** @typedef {Record<string, string | number | boolean | readonly string[] | undefined>} Query */
/** @typedef {Record<string, string[]>} Remedies Parameters that would help, with suggestions. */
/** @typedef {{ name: string, choice: string }} Column One of a posted table. */

/** The address under which the monitor answers. */
const BASE = new URL("..", import.meta.url);
const PATIENCE_MS = 30_000;

let token = recall("token");

/** A request that failed. */
export class RequestError extends Error {
  /**
   * @param {number} status 0 when there was no answer.
   * @param {{ error?: string, options?: Remedies, columns?: Column[] }} [answer]
   */
  constructor(status, { error, options = {}, columns } = {}) {
    super(error ?? `The monitor ${status === 0 ? "does not answer" : `answered ${status}`}.`);
    this.status = status;
    this.options = options;
    this.columns = columns;
  }
}

/** Whether this tab was given a token. */
export function hasToken() {
  return token !== "";
}

/**
 * Keeps a token until the tab closes. Throws if no monitor could have it.
 * @param {string} given
 */
export function keepToken(given) {
  if (!/^[ -~]+$/.test(given)) throw new Error("That is not the token: it is plain ASCII.");
  token = given;
  keep("token", token);
}

export function forgetToken() {
  token = "";
  keep("token", token);
}

/**
 * @param {string} path
 * @param {Query} [query]
 */
export async function getJson(path, query) {
  return await (await request(path, { query })).json().catch(noAnswer);
}

/**
 * @param {string} path
 * @param {RequestInit & { query?: Query }} [options]
 */
export async function request(path, { query = {}, ...init } = {}) {
  const headers = new Headers(init.headers);
  if (init.body) headers.set("content-type", "application/json");
  if (hasToken()) headers.set("authorization", `Bearer ${token}`);
  const signal = init.signal ?? AbortSignal.timeout(PATIENCE_MS);
  const response = await fetch(urlOf(path, query), { ...init, headers, signal, cache: "no-store" })
    .catch(noAnswer);
  if (response.ok) return response;
  throw new RequestError(response.status, await response.json().catch(() => ({})));
}

/**
 * Posts a file and gives the answer. `fetch` could not tell how much has been sent.
 * @param {string} path
 * @param {{ query: Query, file: File, signal: AbortSignal, onProgress: (share: number) => void }} post
 */
export async function upload(path, { query, file, signal, onProgress }) {
  const post = new XMLHttpRequest();
  post.open("POST", urlOf(path, query));
  post.responseType = "json";
  // A browser names a file's type after its ending, and the readers know better.
  post.setRequestHeader("content-type", "application/octet-stream");
  if (hasToken()) post.setRequestHeader("authorization", `Bearer ${token}`);
  post.upload.addEventListener("progress", ({ loaded, total }) => onProgress(loaded / total || 0));
  signal.addEventListener("abort", () => post.abort());
  await new Promise((resolve) => {
    post.addEventListener("loadend", resolve);
    post.send(file);
  });
  if (post.status === 200) return post.response;
  throw new RequestError(post.status, post.response ?? {});
}

/**
 * @param {string} path
 * @param {Query} query
 */
function urlOf(path, query) {
  const url = new URL(path, BASE);
  for (const [name, given] of Object.entries(query)) {
    for (const value of [given ?? []].flat()) {
      if (value !== "") url.searchParams.append(name, String(value));
    }
  }
  return url;
}

/** @returns {never} */
function noAnswer() {
  throw new RequestError(0);
}

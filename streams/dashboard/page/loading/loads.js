// @ts-check

import { getJson, request, RequestError } from "../request.js";

/** @import { LoadList } from "../../../monitor/contract/load.ts" */

/** The monitor builds its index again, which takes a while if it holds much. */
const PATIENCE_MS = 600_000;

/** @type {(query: import("../request.js").Query) => Promise<LoadList>} */
export const getLoads = (query) => getJson("loads", query);

/** Every load, oldest first. */
export async function getAllLoads() {
  let { loads, otherEvents, next } = await getLoads({});
  while (next !== null) {
    const page = await getLoads({ cursor: next });
    [loads, next] = [[...loads, ...page.loads], page.next];
  }
  return { loads, otherEvents };
}

/**
 * Takes a load back, and says how many events went. One that is gone already is no failure.
 * @param {string} id
 */
export function takeBack(id) {
  return remove(`loads/${encodeURIComponent(id)}`).catch((error) => {
    if (error instanceof RequestError && error.status === 404) return 0;
    throw error;
  });
}

export function takeAllBack() {
  return remove("loads");
}

/** @type {(path: string) => Promise<number>} */
async function remove(path) {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  return (await (await request(path, { method: "DELETE", signal })).json()).deleted;
}

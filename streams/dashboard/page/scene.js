// @ts-check

/** @import { Snapshot, WatchInfo } from "../../monitor/contract/answers.ts" */
/** @import { Outline } from "../../monitor/questions/outline.ts" */
/** @import { Paging } from "./panels/pager.js" */

/**
 * One watch at one moment: what every panel and chart is drawn from.
 * @typedef {object} Scene
 * @property {import("./view.js").View} view What was asked for.
 * @property {WatchInfo} watch
 * @property {Outline} outline
 * @property {import("./clock.js").Clock} clock
 * @property {Snapshot["origins"]} [origins] Set for a cascade, which has these in place of sources.
 * @property {Snapshot["unexplained"]} [unexplained]
 */

/** About as many dots as a picture has room for. */
export const PICTURE_ROWS = 2000;

/** @typedef {{ at: "rules" | "alerts" }} Opening Where the focus goes in the rules. */

/**
 * What each panel is given.
 * @typedef {object} PanelProps
 * @property {Scene} scene
 * @property {{ page?: Snapshot, search: string, setSearch: (text: string) => void } & Paging} table
 * @property {Paging} intervals
 * @property {Opening | undefined} opening Set while the rules are open.
 * @property {(opening: Opening | undefined) => void} openRules
 */

/** The kinds of chain, in the order they are listed. Each is also a colour of the theme. */
export const CHAIN_KINDS = /** @type {const} */ (["foremost", "fastest", "shortest"]);

/**
 * The kinds of chain to show. A cascade has one chain to each holder.
 * @param {Scene} scene
 */
export function chainKindsOf({ origins }) {
  return origins ? CHAIN_KINDS.slice(0, 1) : CHAIN_KINDS;
}

/**
 * Those with whom the chains begin.
 * @param {Scene} scene
 */
export function rootsOf({ watch, origins }) {
  return origins?.holders.map(({ vertex }) => vertex) ?? watch.sources;
}

/**
 * Who sent the news first. No chain explains how the other origins had it.
 * @param {readonly { vertex: string, arrival: number }[]} origins In order of time.
 */
export function firstOrigins(origins) {
  const first = origins.filter(({ arrival }) => arrival === origins[0].arrival);
  return new Set(first.map(({ vertex }) => vertex));
}

/**
 * When an edge arrived.
 * @param {import("../../../lib/edge.ts").NamedEdge} edge
 */
export function arrivalOf(edge) {
  return edge.arrival ?? edge.time;
}

/**
 * The kind of chain that the picture shows alone, if any.
 * @param {Scene} scene
 */
export function fittedKind({ view, outline: { chosen } }) {
  return CHAIN_KINDS.find((kind) => kind === view.fit && chosen?.chains[kind].length);
}

/**
 * The rows in the time to draw. The outline also has those of the picked chains.
 * @param {Outline} outline
 */
export function drawnRows({ rows, drawn: { after, count } }) {
  return rows.filter(({ rank }) => rank > after && rank <= after + count);
}

/**
 * The first and last time of the picture: those zoomed to, or else all that it has to show.
 * @param {Scene} scene
 * @returns {[number, number]}
 */
export function timesOf(scene) {
  const { view: { from, to }, outline } = scene;
  if (from !== undefined && to !== undefined) return [from, to];
  const { chosen, latest, span } = outline;
  const kind = fittedKind(scene);
  const chain = kind && chosen?.chains[kind];
  if (chain) return [chain[0].time, arrivalOf(chain[chain.length - 1])];
  const edges = Object.values(chosen?.chains ?? {}).flat();
  const times = [
    ...drawnRows(outline).flatMap(({ departure, arrival }) => [departure, arrival]),
    ...scene.origins?.holders.map(({ arrival }) => arrival) ?? [],
    ...edges.flatMap((edge) => [edge.time, arrivalOf(edge)]),
  ].filter((time) => time <= (span?.last ?? Infinity));
  return times.length === 0 ? [latest ?? 0, latest ?? 0] : [Math.min(...times), Math.max(...times)];
}

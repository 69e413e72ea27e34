/**
 * How far could a sender's news have spread, how soon, and along which chain of messages? Lightcone
 * keeps the answer exact over a live stream, or works it out from a whole log.
 *
 * @module
 */

// The batch queries and the operators.
export * from "./streams/core.ts";

// Reading logs.
export { readEdges } from "./streams/readers/read_edges.ts";
export { readGraph } from "./streams/readers/read_graph.ts";
export { rowsToEdges, type TableRow } from "./streams/readers/rows_to_edges.ts";
export { InputError } from "./streams/values/input_error.ts";
export type { Input, ReadOptions, ReadProgress, RowOptions } from "./streams/readers/options.ts";
export type { TagKind, TagOptions } from "./streams/values/tags/choice.ts";
export type { TimeUnit } from "./streams/values/time.ts";

// Monitoring: watches that stay exact under late and repeated events.
export { Monitor } from "./streams/monitor/monitor.ts";
export { MonitorError } from "./streams/monitor/contract/monitor_error.ts";
export type * from "./streams/monitor/contract/requests.ts";
export type * from "./streams/monitor/contract/answers.ts";
export type { InputStatus } from "./streams/monitor/contract/connector.ts";
export type { Erasure } from "./streams/monitor/erasure/eraser.ts";
export type { VertexList } from "./streams/monitor/log/busiest_vertices.ts";
export type { Limits } from "./streams/monitor/contract/limits.ts";
export type { Page } from "./streams/monitor/contract/paging.ts";
export type { MessageStream } from "./streams/monitor/feeds/feed.ts";
export type { Backup, Receipt } from "./streams/monitor/contract/store.ts";

// Alerts: telling someone when a watch gets somewhere.
export { alertDestinations, type DestinationOptions } from "./streams/destinations/destinations.ts";
export type { Alert, AlertList, AlertListOptions } from "./streams/monitor/contract/alert.ts";
export type { AlertDestination } from "./streams/monitor/contract/destination.ts";
export type { AlertRule } from "./streams/monitor/contract/store.ts";

// Serving a monitor over HTTP.
export { type AppOptions, createApp } from "./streams/http/app.ts";

/**
 * The monitor on NATS JetStream: several nodes share one log of events, and divide the watches.
 *
 * @module
 */

export { natsEdges } from "./nats_edges.ts";
export { natsMonitor } from "./nats_monitor.ts";
export type { NatsMonitorOptions, NatsOptions } from "./options.ts";

import { foremostPaths, TemporalGraph } from "../../../mod.ts";
import type { Edge, PathOptions } from "../../../mod.ts";
import { Shard } from "../../../streams/monitor/nats/shards/shard.ts";
import { serve, type Server } from "../../support/serve.ts";
import type { Broker } from "./broker.ts";

/** An id of a watch that a shard such as `"1/2"` owns. */
export function watchOn(shard: string, stem = "w"): string {
  const own = Shard.parse(shard);
  for (let i = 0;; i++) if (own.ownerOf(stem + i).index === own.index) return stem + i;
}

/** Each reached vertex's arrival and hops, in a form that does not depend on the order of ties. */
export function byVertex(rows: Iterable<{ vertex: string; arrival: number; hops: number }>) {
  return new Map([...rows].map(({ vertex, arrival, hops }) => [vertex, [arrival, hops]]));
}

/** The same, from the batch algorithm. */
export function batchAnswer(edges: readonly Edge[], source: string, options?: PathOptions) {
  return byVertex(foremostPaths(TemporalGraph.from(edges), source, options));
}

/** Starts `serve --nats` once for each shard. The stack kills them. */
export function serveShards(
  stack: AsyncDisposableStack,
  { url }: Broker,
  ...shards: string[]
): Promise<Server[]> {
  return Promise.all(
    shards.map(async (shard) => stack.use(await serve(`--nats ${url} --shard ${shard}`))),
  );
}

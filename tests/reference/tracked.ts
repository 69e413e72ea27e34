// The batch queries as the live trackers answer them, with no scan and no sweep of slow edges.
import { GatekeeperScan } from "../../lib/batch/gatekeepers/gatekeeper_scan.ts";
import { FoundGatekeepers } from "../../lib/batch/gatekeepers/gatekeepers.ts";
import { queryOf } from "../../lib/batch/query.ts";
import { replay, sweepGraph } from "../../lib/batch/replay.ts";
import { resolveWindow } from "../../lib/rules.ts";
import { hopTrackerFor, startTrackerFor } from "../../lib/trackers/for_rules.ts";
import { fastestWithin, firstOfEach, shortestBy } from "../../lib/tree/choices.ts";
import { cheapestPaths, choiceOf, ChosenPaths } from "../../lib/tree/paths.ts";
import { arrivalAt, fastestAt, shortestAt } from "../../lib/tree/rows.ts";

function track(trackerFor, graph, source, options) {
  const query = queryOf(graph, source, options);
  return replay(query, trackerFor(query), undefined);
}

export const TRACKED = {
  foremostPaths(graph, source, options) {
    const named = track(hopTrackerFor, graph, source, options);
    return new ChosenPaths(named, choiceOf(firstOfEach(named.tree), named), arrivalAt);
  },
  shortestPaths(graph, source, options) {
    const named = track(hopTrackerFor, graph, source, options);
    return cheapestPaths(named, shortestBy(named.tree, Infinity), shortestAt);
  },
  fastestPaths(graph, source, options) {
    const named = track(startTrackerFor, graph, source, options);
    return cheapestPaths(named, fastestWithin(named.tree, resolveWindow()), fastestAt);
  },
  // With the whole history of lists, and every instant settled.
  gatekeepers(graph, source, options) {
    const query = queryOf(graph, source, options);
    const { vertices, edges } = query.graph;
    const scan = new GatekeeperScan(query, { vertexCount: vertices.size, hasDurations: true });
    sweepGraph(query, scan, { tangles: Int32Array.of(0, edges.length) });
    return new FoundGatekeepers(scan, vertices);
  },
};

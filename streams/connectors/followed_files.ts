import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { NamedEdge } from "../../lib/edge.ts";
import type { Connector } from "../monitor/contract/connector.ts";
import type { ReadOptions } from "../readers/options.ts";
import { pathOf } from "../readers/sources/input.ts";
import type { Place, Places } from "../readers/sources/place.ts";

/** A place that differs from the last checkpoint only in its time is due this many seconds later. */
const REFRESH_SECONDS = 60;
/** A file may be missing this long while it is rotated. */
const ROTATION_MS = 5000;

/**
 * Files that are followed through their rotations, each with its place as its checkpoint. Nodes on
 * several machines may each follow a file of one path, so each `shard` has its own.
 */
export function followedFiles(
  paths: readonly string[],
  read: (paths: readonly string[], options: ReadOptions) => AsyncIterable<NamedEdge[]>,
  shard = "",
): Connector {
  const files = paths.map((path) => resolve(path));
  const onDisk = paths.flatMap((path) => pathOf(path) ?? []);
  const keyOf = (file: string) => `${shard}\n${file}`;
  return {
    name: "files",
    keys: files.map(keyOf),
    async *open(signal, stored) {
      const places: Places = new Map(files.map((file) => [file, stored.get(keyOf(file)) as Place]));
      const options = { follow: true, signal, places };
      const yielded = new Map<string, Place>();
      let allThereAt = Date.now();
      for await (const messages of read(paths, options)) {
        const checkpoints = new Map<string, Place>();
        for (const [file, place] of places) {
          const key = keyOf(file);
          if (!place || place === stored.get(key) || isAlike(place, yielded.get(key))) continue;
          yielded.set(key, place);
          checkpoints.set(key, place);
        }
        const missing = onDisk.find((file) => !existsSync(file));
        if (missing === undefined) allThereAt = Date.now();
        const trouble = Date.now() - allThereAt > ROTATION_MS
          ? `there is no ${missing}; check the path, and the program that writes it`
          : undefined;
        yield { messages, checkpoints, isCaughtUp: messages.length === 0, trouble };
      }
    },
  };
}

function isAlike(place: Place, last: Place | undefined): boolean {
  if (last === undefined || place.modified - last.modified >= REFRESH_SECONDS) return false;
  return JSON.stringify({ ...place, modified: 0 }) === JSON.stringify({ ...last, modified: 0 });
}

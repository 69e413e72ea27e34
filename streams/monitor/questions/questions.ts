import { MonitorError } from "../contract/monitor_error.ts";
import { readInSlices } from "../resources/reading.ts";
import type { Watch } from "../watches/watch.ts";
import { askGatekeepers } from "./gatekeepers.ts";
import { askOutline } from "./outline.ts";
import { askSnapshot } from "./snapshot.ts";
import { askSummary } from "./summary.ts";
import { askVertex } from "./vertex.ts";

const KINDS = {
  snapshot: askSnapshot,
  vertex: askVertex,
  outline: askOutline,
  gatekeepers: askGatekeepers,
  summary: askSummary,
};

export type QuestionKind = keyof typeof KINDS;

/** A question about a watch. It is plain JSON, so that it can travel to the watch's owner. */
export interface Question<Kind extends QuestionKind = QuestionKind> {
  readonly id: string;
  readonly kind: Kind;
  readonly query: Parameters<(typeof KINDS)[Kind]>[1];
}

export type Answer<Kind extends QuestionKind> = NonNullable<
  Awaited<ReturnType<(typeof KINDS)[Kind]>>
>;

/** Answers a question, or gives nothing if the watch ends first. */
export async function ask<Kind extends QuestionKind>(
  watch: Watch,
  { kind, query }: Question<Kind>,
): Promise<Answer<Kind> | undefined> {
  if (!Object.hasOwn(KINDS, kind)) {
    const message = "The watch's owner does not know this question; upgrade it";
    throw new MonitorError("unavailable", message);
  }
  await readInSlices(watch.unknown.compare(watch.trees.log));
  const answer = KINDS[kind] as (watch: Watch, query: unknown) => Promise<Answer<Kind> | undefined>;
  return await answer(watch, query);
}

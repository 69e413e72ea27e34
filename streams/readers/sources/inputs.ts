import { stat } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { show } from "../../../lib/edge.ts";
import { checkOptions, type Input } from "../options.ts";
import type { Steps } from "./parse_bytes.ts";
import { nameOf, pathOf, readInput } from "./input.ts";
import { InputContext, type ReadContext } from "../parsing/input_context.ts";
import { advice, option, phrase } from "../../values/wording.ts";

/** How often followed files are looked at. */
const POLL_MS = 100;

export function listOf(inputs: Input | readonly Input[]): readonly Input[] {
  return Array.isArray(inputs) ? inputs : [inputs as Input];
}

/** Reads inputs into `read`, in order. While following, `quiet` means that all of them are. */
export async function* readInputs(
  inputs: readonly Input[],
  read: ReadContext,
): Steps {
  const { follow, onProgress, signal } = read.options;
  checkOptions(read.options);
  signal?.throwIfAborted();
  const contexts = inputs.map((input) => new InputContext(read, nameOf(input)));
  const totalBytes = onProgress && !follow ? await sizeOf(inputs) : undefined;
  const reads = inputs.map((input, i) => readInput(input, contexts[i]));
  const report = () => onProgress?.({ bytes: read.bytes, totalBytes, edges: read.edges });

  for await (const step of follow ? inTurns(reads, contexts) : inSequence(reads, read)) {
    if (step === "read") report();
    yield step;
    signal?.throwIfAborted();
  }
  report();
  conclude(contexts, read);
}

async function* inSequence(reads: Steps[], { options: { onInput } }: ReadContext): Steps {
  for (const steps of reads) {
    onInput?.();
    yield* steps;
    if (onInput) yield "read";
  }
}

/** Reads each input until it is quiet, round and round, for as long as any is open. */
async function* inTurns(reads: Steps[], contexts: InputContext[]): Steps {
  const open = new Set(reads);
  try {
    for (let round = 0; open.size > 0; round++) {
      for (const steps of open) {
        let step;
        while ((step = await steps.next()).value === "read") yield "read";
        if (step.done) open.delete(steps);
      }
      if (round === 0 && open.size > 0) contexts.forEach((context) => context.summarize());
      yield "quiet";
      if (open.size > 0) await sleep(POLL_MS, undefined, { signal: contexts[0].options.signal });
    }
  } finally {
    for (const steps of open) await steps.return();
    if (open.size > 0) contexts.forEach((context) => context.summarize());
  }
}

/** Says what was left out. Input that has content and gives no edge at all is an error. */
function conclude(contexts: InputContext[], read: ReadContext): void {
  for (const context of contexts) {
    if (context.edges > 0) context.summarize();
    else if (context.firstLine === undefined) context.notice("it is empty");
    else {
      const summary = context.takeSummary();
      const start = show(context.firstLine);
      const problem = `found no edge${summary && ` (${summary})`}; its first line is ${start}`;
      const remedy = advice`, or name its ${option("format")}`;
      if (read.edges === 0) {
        throw context.error(phrase`${problem}; check that this is the right file${remedy}`);
      }
      context.notice(problem);
    }
  }
}

/** The inputs' size in bytes, if all are files. */
export async function sizeOf(inputs: readonly Input[]): Promise<number | undefined> {
  let total = 0;
  for (const path of inputs.map(pathOf)) {
    const facts = path === undefined ? undefined : await stat(path).catch(() => undefined);
    if (!facts?.isFile()) return undefined;
    total += facts.size;
  }
  return total;
}

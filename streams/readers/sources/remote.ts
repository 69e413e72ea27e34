import { setTimeout as sleep } from "node:timers/promises";
import { InputError, placed, problemOf } from "../../values/input_error.ts";
import type { InputContext } from "../parsing/input_context.ts";
import type { RemoteInput, RemoteStep } from "../parsing/remote_input.ts";
import type { Steps } from "./steps.ts";

const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 30_000;
/** Servers lock an account whose password is wrong too often. */
const LONGEST_RETRY_OF_REFUSAL_MS = 300_000;

/**
 * The steps of a remote input. While it is followed, a failure is a step with `trouble` and is
 * retried for ever, unless the very first connection is refused.
 */
export async function* remoteSteps(
  input: RemoteInput,
  context: InputContext,
  { checkpoint, signal }: { checkpoint?: unknown; signal: AbortSignal },
): AsyncGenerator<RemoteStep, void> {
  const read = input.readInto(context);
  let isStart = true;
  let failure: { isRefusal: boolean; trouble: string } | undefined;
  for (let wait = FIRST_RETRY_MS;; wait *= 2) {
    let hadCaughtUp = false;
    try {
      for await (const step of read(checkpoint, signal)) {
        [isStart, failure] = [false, undefined];
        hadCaughtUp ||= step.isCaughtUp === true;
        checkpoint = step.checkpoint ?? checkpoint;
        yield step;
      }
      return;
    } catch (error) {
      signal.throwIfAborted();
      const isRefusal = error instanceof InputError;
      const problem = problemOf(error as Error);
      if (!context.options.follow || (isRefusal && isStart)) throw context.error(problem);
      isStart = false;
      // One outage shows in many ways while it lasts, and is told by the first.
      if (failure?.isRefusal !== isRefusal) failure = { isRefusal, trouble: placed(problem, {}) };
      // Servers close sound connections now and then, so one that worked is first made anew.
      if (hadCaughtUp) [wait, failure] = [FIRST_RETRY_MS, undefined];
      else yield { trouble: failure.trouble };
      wait = Math.min(wait, isRefusal ? LONGEST_RETRY_OF_REFUSAL_MS : LONGEST_RETRY_MS);
      await sleep(wait, undefined, { signal });
    }
  }
}

/** Reads a remote input as one of several. Once it has caught up or failed, it holds up no other. */
export async function* readRemote(input: RemoteInput, context: InputContext): Steps {
  const { follow, signal: given, tapBytes } = context.options;
  const ending = new AbortController();
  const signal = given ? AbortSignal.any([given, ending.signal]) : ending.signal;
  const steps = remoteSteps(input, context, { signal });
  try {
    if (follow) return yield* withoutWaiting(steps, context);
    const chunks = bytesOf(steps);
    for await (const chunk of tapBytes?.(chunks, { input: context }) ?? chunks) {
      context.read.bytes += chunk.length;
      yield "read";
    }
    context.summarize();
  } finally {
    ending.abort();
    await steps.return();
  }
}

async function* bytesOf(steps: AsyncIterable<RemoteStep>): AsyncGenerator<Uint8Array, void> {
  for await (const { bytes = [] } of steps) yield* bytes;
}

async function* withoutWaiting(steps: AsyncIterator<RemoteStep>, context: InputContext): Steps {
  let last: RemoteStep = {};
  while (true) {
    const next = steps.next();
    let isPending = last.isCaughtUp || last.trouble !== undefined;
    const settle = () => isPending = false;
    next.then(settle, settle);
    while (isPending) yield "quiet";
    const { done, value: step } = await next;
    if (done) return;
    if (step.trouble !== last.trouble) context.tell(troubleNews(step.trouble), context);
    last = step;
    yield "read";
  }
}

function troubleNews(trouble: string | undefined): string {
  return trouble === undefined ? "is being read again" : `${trouble}. Trying again until it works`;
}

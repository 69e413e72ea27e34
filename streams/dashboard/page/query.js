// @ts-check

import { useLayoutEffect, useReducer, useState } from "./preact.js";
import { RequestError } from "./request.js";
import { noteFailure, store } from "./store.js";

const THROTTLE_MS = 3000;
// However slow a question is, a page that stays open takes a small share of the monitor's time.
const REST_PER_WORK = 10;

/**
 * Keeps a component supplied with what `ask(...args)` answers. The page shows a failure, and the
 * question is asked again at the next poll.
 * @template {unknown[]} Args
 * @template Answer
 * @param {(...args: Args) => Promise<Answer>} ask
 * @param {NoInfer<Args> | undefined} args As JSON they identify the question. None asks nothing.
 * @param {number} [revision] For a question that costs a pass over the events: it is asked again
 * only when this has changed, and then not at once. Any other is asked again at each poll.
 * @returns {{ answer?: Answer, last?: Answer }} `last` may answer an earlier question.
 */
export function useQuery(ask, args, revision) {
  const [, rerender] = useReducer((count, /** @type {void} */ _) => count + 1, 0);
  const [query] = useState(() => /** @type {Query<Answer>} */ (new Query(rerender)));
  const question = JSON.stringify(args);
  useLayoutEffect(() => {
    if (args === undefined) noteFailure(query);
    else query.keepCurrent(question, revision, () => ask(...args));
  });
  useLayoutEffect(() => () => query.end(), []);
  const { last } = query;
  return { answer: last?.question === question ? last?.answer : undefined, last: last?.answer };
}

/**
 * One request runs at a time. Its end renders the component, which says what it needs by then.
 * @template Answer
 */
class Query {
  /** @type {{ question: string, answer: Answer } | undefined} */
  last;
  /** @type {{ question: string, stamp: string, restsUntil: number } | undefined} */
  #asked;
  #isAsking = false;
  #isEnded = false;
  #settled;

  /** @param {() => void} settled */
  constructor(settled) {
    this.#settled = settled;
  }

  /**
   * @param {string} question
   * @param {number | undefined} revision
   * @param {() => Promise<Answer>} ask
   */
  async keepCurrent(question, revision, ask) {
    const poll = `poll ${store.polls}`;
    const stamp = revision === undefined ? poll : `revision ${revision} ${store.outages}`;
    const asked = this.#asked;
    const stands = asked?.question === question &&
      ([stamp, poll].includes(asked.stamp) || performance.now() < asked.restsUntil);
    if (stands || this.#isAsking) return;
    this.#isAsking = true;
    try {
      const start = performance.now();
      this.last = { question, answer: await ask() };
      const work = performance.now() - start;
      const rest = revision === undefined ? 0 : Math.max(THROTTLE_MS, REST_PER_WORK * work);
      this.#asked = { question, stamp, restsUntil: performance.now() + rest };
      noteFailure(this);
    } catch (error) {
      if (!(error instanceof RequestError)) reportError(error);
      this.#asked = { question, stamp: poll, restsUntil: 0 };
      if (!this.#isEnded) noteFailure(this, error);
    }
    this.#isAsking = false;
    if (!this.#isEnded) this.#settled();
  }

  end() {
    this.#isEnded = true;
    noteFailure(this);
  }
}

// @ts-check

const THROTTLE_MS = 3000;

/**
 * Spares the monitor a question that costs a pass over its events. The same question is asked again
 * only after the events have changed, and then not at once.
 * @template Answer
 */
export class ThrottledQuery {
  /** @type {{ question: string, state: number, at: number, answer: Answer } | undefined} */
  #last;

  /**
   * @param {unknown[]} subject What tells this question from others.
   * @param {number} state A number that changes with the events.
   * @param {(isNew: boolean) => Promise<Answer>} ask Told whether the question has changed.
   */
  async answer(subject, state, ask) {
    const [last, question] = [this.#last, JSON.stringify(subject)];
    const stands = last?.question === question &&
      (last.state === state || performance.now() < last.at + THROTTLE_MS);
    if (stands) return last.answer;
    const answer = await ask(last?.question !== question);
    this.#last = { question, state, at: performance.now(), answer };
    return answer;
  }
}

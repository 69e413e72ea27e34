/** A clock for retention that moves only when the test says so. */
export class TestClock {
  readonly ticks = new Set<() => unknown>();

  constructor(private seconds = Date.now() / 1000) {}

  now = () => this.seconds;
  elapsed = () => 1000 * this.seconds;

  every(_milliseconds, tick) {
    this.ticks.add(tick);
    return () => void this.ticks.delete(tick);
  }

  /** Moves on, and resolves once retention has made one check. */
  async advance(seconds) {
    this.seconds += seconds;
    for (const tick of this.ticks) await tick();
  }
}

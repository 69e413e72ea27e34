import type { Step } from "../../../lib/batch/spread_summary.ts";

/** A source, or the end of a message. Under a limit, one vertex may be the end of several. */
export interface Stop {
  readonly vertex: string;
  readonly step?: Step;
  readonly sender?: Stop;
  readonly onward: Map<string, Stop>;
  leadsToTarget: boolean;
  isTarget: boolean;
}

/** Chains joined where they begin alike, in a bounded number of stops. */
export class ChainTree {
  readonly #stops: Stop[] = [];
  readonly #sources = new Map<string, Stop>();

  constructor(private readonly room: number) {}

  /** The sources, and then the other stops in order of arrival. Each follows its sender. */
  get stops(): Stop[] {
    const arrived = this.#stops.filter(({ step }) => step !== undefined)
      .sort(({ step: a }, { step: b }) => a!.arrival - b!.arrival || a!.hop - b!.hop);
    return [...this.#sources.values(), ...arrived];
  }

  /** Adds a chain if there is room for all of it, and says whether there was. */
  add(chain: readonly Step[], { toTarget = false } = {}): boolean {
    const source = chain[0].from;
    let known = this.#sources.get(source);
    let missing = Number(known === undefined);
    for (const step of chain) {
      known = known?.onward.get(keyOf(step));
      if (known === undefined) missing++;
    }
    if (this.#stops.length + missing > this.room) return false;

    let stop = this.#sources.get(source) ?? this.#stop({ vertex: source });
    this.#sources.set(source, stop);
    for (const step of chain) {
      const sender = stop;
      stop = sender.onward.get(keyOf(step)) ?? this.#stop({ vertex: step.to, step, sender });
      sender.onward.set(keyOf(step), stop);
      stop.leadsToTarget ||= toTarget;
    }
    stop.isTarget ||= toTarget;
    return true;
  }

  #stop(place: Pick<Stop, "vertex" | "step" | "sender">): Stop {
    const stop = { ...place, onward: new Map(), leadsToTarget: false, isTarget: false };
    this.#stops.push(stop);
    return stop;
  }
}

function keyOf({ arrival, to }: Step): string {
  return `${arrival} ${to}`;
}

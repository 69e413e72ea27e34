import {
  addTally,
  emptyTally,
  passFor,
  type PassPlan,
  type RankJob,
} from "../../../lib/ranks/job.ts";
import type { Tally, WiredEdges } from "../../../lib/ranks/pass.ts";
import { notify } from "../output/terminal.ts";
import { WORKER_NAME, WORKER_URL } from "./worker.ts";

/** How to run a job. */
export interface ThreadOptions {
  /** The most threads to use. */
  readonly threads: number;
  /** Hears of each batch as its tally is added, in order. */
  readonly onBatch?: (batch: number) => void;
}

/** Runs a job's batches on several threads. The total is the same to the last bit for any number. */
export async function tallyOnThreads(
  job: RankJob,
  { threads, onBatch }: ThreadOptions,
): Promise<Tally> {
  const { batches } = job;
  const total = emptyTally(job);
  const early = new Map<number, Tally>();
  let [begun, added] = [0, 0];

  function accept(batch: number, tally: Tally): void {
    early.set(batch, tally);
    for (; early.has(added); added++) {
      addTally(total, early.get(added)!);
      early.delete(added);
      onBatch?.(added);
    }
  }
  async function employ(plan: PassPlan): Promise<void> {
    const worker = new Worker(WORKER_URL, { type: "module", name: WORKER_NAME });
    try {
      worker.postMessage(plan);
      while (begun < batches.length) {
        const batch = begun++;
        accept(batch, await ask(worker, batches[batch]));
      }
    } catch (error) {
      begun = batches.length;
      throw error;
    } finally {
      worker.terminate();
    }
  }

  const workers = Math.min(threads, batches.length);
  if (workers > 1) {
    const plan = { measure: job.measure, circuit: shared(job.circuit) };
    const ends = await Promise.allSettled(Array.from({ length: workers }, () => employ(plan)));
    const failure = ends.find((end) => end.status === "rejected");
    if (failure === undefined) return total;
    notify(`warning: going on with one thread, since a worker failed: ${failure.reason.message}`);
  }
  const pass = passFor(job);
  while (added < batches.length) accept(added, pass.tally(batches[added]));
  return total;
}

function ask(worker: Worker, sources: Int32Array): Promise<Tally> {
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = (event) => {
      event.preventDefault();
      reject(new Error(event.message.split("\n")[0]));
    };
    worker.postMessage(sources);
  });
}

function shared(circuit: WiredEdges): WiredEdges {
  const time = sharedCopy(circuit.time);
  return {
    slotCount: circuit.slotCount,
    targets: sharedCopy(circuit.targets),
    kept: sharedCopy(circuit.kept),
    sent: sharedCopy(circuit.sent),
    edges: sharedCopy(circuit.edges),
    heard: sharedCopy(circuit.heard),
    entries: sharedCopy(circuit.entries),
    knots: sharedCopy(circuit.knots),
    from: sharedCopy(circuit.from),
    to: sharedCopy(circuit.to),
    time,
    arrival: circuit.arrival === circuit.time ? time : sharedCopy(circuit.arrival),
  };
}

function sharedCopy<Column extends Int32Array | Float64Array>(column: Column): Column {
  const Type = column.constructor as new (buffer: SharedArrayBuffer) => Column;
  const copy = new Type(new SharedArrayBuffer(column.byteLength));
  copy.set(column);
  return copy;
}

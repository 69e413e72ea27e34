// A seeded message stream. To write one to a file:
//   deno run --allow-write tests/bench/generator.ts EDGES VERTICES FILE
import { scramble, seededRandom } from "../support/random.ts";

const YEAR = 365 * 24 * 3600;
const ZIPF_EXPONENT = 0.8;
const REPLY_SHARE = 0.25;
const REPLY_WINDOW = 1024;
const REGULAR_SHARE = 0.8;
const REGULAR_CONTACTS = 12;

/** How large a stream is. */
export interface StreamSize {
  edges: number;
  vertices: number;
}

export const ONE_MILLION: StreamSize = { edges: 1e6, vertices: 87_000 };
export const TEN_MILLION: StreamSize = { edges: 1e7, vertices: 1e6 };

/**
 * Calls `emit` with each message in time order. Senders follow a Zipf law, so low numbers are the
 * busiest. A quarter of the messages answer a recent one; most others go to a regular contact.
 */
export function generate(
  { edges, vertices }: StreamSize,
  emit: (from: number, to: number, time: number) => void,
  seed = 1,
): void {
  const random = seededRandom(seed);
  const power = 1 - ZIPF_EXPONENT;
  const span = (vertices + 1) ** power - 1;
  const zipf = (u: number) => Math.floor((1 + u * span) ** (1 / power)) - 1;
  const below = (bound: number) => Math.floor(random() * bound);
  const recentFrom = new Int32Array(REPLY_WINDOW);
  const recentTo = new Int32Array(REPLY_WINDOW);

  let clock = 1;
  for (let e = 0; e < edges; e++) {
    clock -= Math.log(1 - random()) * YEAR / edges;
    let from, to;
    if (e > 0 && random() < REPLY_SHARE) {
      const answered = below(Math.min(e, REPLY_WINDOW));
      from = recentTo[answered];
      to = recentFrom[answered];
    } else {
      from = zipf(random());
      to = random() < REGULAR_SHARE
        ? zipf(scramble(from * REGULAR_CONTACTS + below(REGULAR_CONTACTS) + 1) / 2 ** 32)
        : below(vertices);
      if (to === from) to = (to + 1) % vertices;
    }
    recentFrom[e % REPLY_WINDOW] = from;
    recentTo[e % REPLY_WINDOW] = to;
    emit(from, to, Math.floor(clock));
  }
}

/** Writes the stream as `from to time` lines. */
export function writeStream(size: StreamSize, path: string): void {
  Deno.writeTextFileSync(path, "");
  let text = "";
  const flush = () => {
    Deno.writeTextFileSync(path, text, { append: true });
    text = "";
  };
  generate(size, (from, to, time) => {
    text += `${from} ${to} ${time}\n`;
    if (text.length > 1 << 20) flush();
  });
  flush();
}

if (import.meta.main) {
  const [edges, vertices, path] = Deno.args;
  if (!(Number(edges) > 0 && Number(vertices) > 1 && path)) {
    console.error("Usage: generator.ts EDGES VERTICES FILE");
    Deno.exit(2);
  }
  writeStream({ edges: Number(edges), vertices: Number(vertices) }, path);
}

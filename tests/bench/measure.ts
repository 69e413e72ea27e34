const WARM_MS = 150;

/** The middle value. */
export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Collects garbage, so that one measurement does not pay for the last. */
export function settle(): void {
  const { gc } = globalThis as { gc?: () => void };
  gc?.();
  gc?.();
}

/** The milliseconds that one call takes. */
export function timeOnce(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The median milliseconds of at least `runs` calls. Short work is repeated until it is warm. */
export function time(work: () => unknown, runs = 3): number {
  settle();
  const times = [];
  const warm = performance.now() + WARM_MS;
  do work(); while (performance.now() < warm);
  while (times.length < runs || performance.now() < warm + WARM_MS) times.push(timeOnce(work));
  return median(times);
}

/** The milliseconds that asynchronous work takes. */
export async function timeAsync(work: () => Promise<unknown>): Promise<number> {
  settle();
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The peak resident memory of a running process, in MB. Linux only. */
export function peakMegabytes(pid: number): number {
  return Number(/VmHWM:\s*(\d+)/.exec(Deno.readTextFileSync(`/proc/${pid}/status`))?.[1] ?? 0) /
    1024;
}

/** Runs a program to its end, and gives its output, its time and its peak memory. */
export async function timeProcess([program, ...args]: readonly string[]) {
  const start = performance.now();
  const child = new Deno.Command(program, { args, stdout: "piped", stderr: "piped" }).spawn();
  let megabytes = 0;
  const sampler = setInterval(() => {
    try {
      megabytes = Math.max(megabytes, peakMegabytes(child.pid));
    } catch { /* It has just ended. */ }
  }, 10);
  const { success, stdout, stderr } = await child.output();
  clearInterval(sampler);
  if (!success) throw new Error(`${program} failed: ${new TextDecoder().decode(stderr)}`);
  return { ms: performance.now() - start, megabytes, text: new TextDecoder().decode(stdout) };
}

/** Prints rows as a Markdown table, numbers to three digits. */
export function report(rows: readonly Record<string, string | number>[]): void {
  const cell = (value: string | number) =>
    typeof value === "string" ? value : value.toLocaleString("en", { maximumSignificantDigits: 3 });
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(cell))];
  const widths = lines[0].map((_, i) => Math.max(...lines.map((line) => line[i].length)));
  lines.splice(1, 0, widths.map((width) => "-".repeat(width)));
  for (const line of lines) {
    console.log(`| ${line.map((text, i) => text.padEnd(widths[i])).join(" | ")} |`);
  }
  console.log();
}

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

/** Mixes a 32-bit integer into a running hash. */
export function mixInt(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x85ebca6b);
  return product ^ (product >>> 13);
}

/** Mixes any number into a running hash. 0 and -0 mix alike. */
export function mixNumber(hash: number, value: number): number {
  double[0] = value + 0;
  return mixInt(mixInt(hash, halves[0]), halves[1]);
}

/** Mixes text into a running hash. */
export function mixText(hash: number, text: string): number {
  for (let i = 0; i < text.length; i++) hash = mixInt(hash, text.charCodeAt(i));
  return mixInt(hash, text.length);
}

const RADIX = 1 << 16;
// Below this, clearing the radix counters costs more than comparing.
const FEW_KEYS = 4096;

/** The indices of `keys` in ascending order of key, equal keys staying in place. O(n). */
export function stableOrder(keys: Float64Array): Int32Array {
  let order = new Int32Array(keys.length);
  for (let i = 0; i < order.length; i++) order[i] = i;
  if (keys.length < FEW_KEYS) return order.sort((a, b) => keys[a] - keys[b] || a - b);

  let spare = new Int32Array(keys.length);
  const digits = new Uint16Array(keys.length);
  for (let place = 0; place < 4; place++) {
    readDigits(keys, place, digits);
    const starts = new Int32Array(RADIX + 1);
    for (let i = 0; i < digits.length; i++) starts[digits[i] + 1]++;
    if (starts[digits[0] + 1] === digits.length) continue;
    for (let digit = 0; digit < RADIX; digit++) starts[digit + 1] += starts[digit];
    for (let i = 0; i < order.length; i++) spare[starts[digits[order[i]]]++] = order[i];
    [order, spare] = [spare, order];
  }
  return order;
}

// A double sorts as its bits do, once negatives are inverted and the rest have the sign bit set.
function readDigits(keys: Float64Array, place: number, digits: Uint16Array): void {
  const littleEndian = new Uint16Array(keys.buffer, keys.byteOffset, 4 * keys.length);
  const sign = place === 3 ? 0x8000 : 0;
  for (let i = 0; i < keys.length; i++) {
    const bits = littleEndian[4 * i + place];
    digits[i] = keys[i] < 0 ? ~bits : bits | sign;
  }
}

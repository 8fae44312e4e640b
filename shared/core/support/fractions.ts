import { inOrderOf, sortedOrder } from './sort.ts';

/**
 * The indices of any numbers not below 0, Infinity too, in ascending order; equal keys keep theirs.
 * Such doubles sort as their bits do, so two stable sorts of integers order them: low words, then high.
 */
export function orderOfFractions(keys: Float64Array): Uint32Array {
  const bits = new DataView(new ArrayBuffer(8));
  const low = new Float64Array(keys.length);
  const high = new Float64Array(keys.length);
  for (let i = 0; i < keys.length; i++) {
    bits.setFloat64(0, Math.abs(keys[i]));
    high[i] = bits.getUint32(0);
    low[i] = bits.getUint32(4);
  }
  const byLow = sortedOrder(low);
  return inOrderOf(high, byLow);
}

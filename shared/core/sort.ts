const INSERTION_SORT_BELOW = 64;
/** Beyond this, a pass writes to more places at once than the caches hold. */
const MAX_DIGIT_BITS = 13;

export function identity(count: number): Uint32Array {
  const indices = new Uint32Array(count);
  for (let i = 0; i < count; i++) indices[i] = i;
  return indices;
}

export function gather(values: Float64Array, indices: Uint32Array): Float64Array {
  const picked = new Float64Array(indices.length);
  for (let i = 0; i < indices.length; i++) picked[i] = values[indices[i]];
  return picked;
}

/**
 * The indices of safe integers in ascending order; equal keys keep theirs.
 * A radix sort on at most two digits, the keys' leading bits. What those leave tied is sorted again.
 */
export function sortedOrder(keys: Float64Array): Uint32Array {
  const count = keys.length;
  if (count < INSERTION_SORT_BELOW) return insertionSort(keys, identity(count), 0, count);
  const { least, greatest, ascending } = survey(keys);
  if (ascending) return identity(count);

  const digitBits = Math.min(MAX_DIGIT_BITS, 32 - Math.clz32(count));
  let scale = 1;
  while ((greatest - least) * scale >= 4 ** digitBits) scale /= 2;
  const words = leadingBits(keys, least, scale);
  const bits = 32 - Math.clz32((greatest - least) * scale);
  if (bits <= digitBits) return orderByOneDigit(words, digitSlots(words, 0, 1 << bits));

  const lowBits = bits >> 1;
  const pairs = pairsByLowDigit(words, digitSlots(words, 0, 1 << lowBits));
  const highSlots = digitSlots(words, lowBits, 1 << (bits - lowBits));
  const order = orderByHighDigit(pairs, lowBits, highSlots, words);
  if (scale < 1) sortTies(keys, order, words);
  return order;
}

function survey(keys: Float64Array): { least: number; greatest: number; ascending: boolean } {
  let least = keys[0];
  let greatest = keys[0];
  let descents = 0;
  for (let i = 1; i < keys.length; i++) {
    const key = keys[i];
    if (key < least) least = key;
    if (key > greatest) greatest = key;
    descents += +(key < keys[i - 1]);
  }
  return { least, greatest, ascending: descents === 0 };
}

function leadingBits(keys: Float64Array, least: number, scale: number): Uint32Array {
  const words = new Uint32Array(keys.length);
  for (let i = 0; i < keys.length; i++) words[i] = (keys[i] - least) * scale;
  return words;
}

function insertionSort(keys: Float64Array, order: Uint32Array, from: number, to: number): Uint32Array {
  for (let i = from + 1; i < to; i++) {
    const index = order[i];
    let slot = i;
    for (; slot > from && keys[order[slot - 1]] > keys[index]; slot--) order[slot] = order[slot - 1];
    order[slot] = index;
  }
  return order;
}

/** Where each digit's run begins. */
function digitSlots(words: Uint32Array, shift: number, digits: number): Int32Array {
  const slots = new Int32Array(digits);
  for (let i = 0; i < words.length; i++) slots[(words[i] >>> shift) & (digits - 1)]++;
  for (let digit = 0, next = 0; digit < digits; digit++) {
    const count = slots[digit];
    slots[digit] = next;
    next += count;
  }
  return slots;
}

function orderByOneDigit(words: Uint32Array, slots: Int32Array): Uint32Array {
  const order = new Uint32Array(words.length);
  for (let i = 0; i < words.length; i++) order[slots[words[i]]++] = i;
  return order;
}

/** Each word beside its index, so that moving both touches one cache line. */
function pairsByLowDigit(words: Uint32Array, slots: Int32Array): Uint32Array {
  const pairs = new Uint32Array(2 * words.length);
  for (let i = 0; i < words.length; i++) {
    const at = 2 * slots[words[i] & (slots.length - 1)]++;
    pairs[at] = words[i];
    pairs[at + 1] = i;
  }
  return pairs;
}

function orderByHighDigit(pairs: Uint32Array, shift: number, slots: Int32Array, sortedWords: Uint32Array): Uint32Array {
  const order = new Uint32Array(sortedWords.length);
  for (let at = 0; at < pairs.length; at += 2) {
    const slot = slots[pairs[at] >>> shift]++;
    sortedWords[slot] = pairs[at];
    order[slot] = pairs[at + 1];
  }
  return order;
}

function sortTies(keys: Float64Array, order: Uint32Array, sortedWords: Uint32Array): void {
  for (let from = 0, to = 1; from < order.length; from = to++) {
    while (to < order.length && sortedWords[to] === sortedWords[from]) to++;
    if (to - from < INSERTION_SORT_BELOW) insertionSort(keys, order, from, to);
    else {
      const tied = order.subarray(from, to);
      tied.set(gatherIndices(tied, sortedOrder(gather(keys, tied))));
    }
  }
}

export function gatherIndices(values: Uint32Array, indices: Uint32Array): Uint32Array {
  const picked = new Uint32Array(indices.length);
  for (let i = 0; i < indices.length; i++) picked[i] = values[indices[i]];
  return picked;
}

export function invert(permutation: Uint32Array): Uint32Array {
  const inverse = new Uint32Array(permutation.length);
  for (let i = 0; i < permutation.length; i++) inverse[permutation[i]] = i;
  return inverse;
}

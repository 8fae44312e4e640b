export interface Sorted {
  /** The keys' indices, by ascending key; equal keys keep their order. */
  readonly order: Uint32Array;
  readonly sorted: Float64Array;
}

const INSERTION_SORT_BELOW = 64;
const MAX_DIGIT_BITS = 11;
const WORD = 2 ** 32;

/** Sorts safe integers, stably and in linear time. */
export function sortByKey(keys: Float64Array): Sorted {
  const order = sortedOrder(keys);
  return { order, sorted: gather(keys, order) };
}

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

export function sortedOrder(keys: Float64Array): Uint32Array {
  let order = identity(keys.length);
  if (keys.length < INSERTION_SORT_BELOW) return insertionSort(keys, order);
  const { least, greatest, ascending } = survey(keys);
  if (ascending) return order;

  if (greatest - least < WORD) return radixSort(lowWords(keys, least), order, greatest - least);
  order = radixSort(lowWords(keys, 0), order, WORD - 1);
  const base = Math.floor(least / WORD);
  return radixSort(highWords(keys, order, base), order, Math.floor(greatest / WORD) - base);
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

function lowWords(keys: Float64Array, base: number): Uint32Array {
  const words = new Uint32Array(keys.length);
  for (let i = 0; i < keys.length; i++) words[i] = keys[i] - base;
  return words;
}

function highWords(keys: Float64Array, order: Uint32Array, base: number): Uint32Array {
  const words = new Uint32Array(keys.length);
  for (let i = 0; i < keys.length; i++) words[i] = Math.floor(keys[order[i]] / WORD) - base;
  return words;
}

function insertionSort(keys: Float64Array, order: Uint32Array): Uint32Array {
  for (let i = 1; i < keys.length; i++) {
    let slot = i;
    for (; slot > 0 && keys[order[slot - 1]] > keys[i]; slot--) order[slot] = order[slot - 1];
    order[slot] = i;
  }
  return order;
}

/** Least significant digit first. Uses both arguments as scratch space. */
function radixSort(words: Uint32Array, order: Uint32Array, greatest: number): Uint32Array {
  const bits = 32 - Math.clz32(greatest);
  const digitBits = Math.ceil(bits / Math.ceil(bits / MAX_DIGIT_BITS));
  let from = { words, order };
  let to: typeof from = { words: new Uint32Array(words.length), order: new Uint32Array(words.length) };
  for (let shift = 0; shift < bits; shift += digitBits) {
    scatter(from.words, from.order, to.words, to.order, shift, digitSlots(from.words, shift, 1 << digitBits));
    [from, to] = [to, from];
  }
  return from.order;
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

function scatter(
  words: Uint32Array,
  order: Uint32Array,
  toWords: Uint32Array,
  toOrder: Uint32Array,
  shift: number,
  slots: Int32Array,
): void {
  const mask = slots.length - 1;
  for (let i = 0; i < words.length; i++) {
    const slot = slots[(words[i] >>> shift) & mask]++;
    toWords[slot] = words[i];
    toOrder[slot] = order[i];
  }
}

export function invert(permutation: Uint32Array): Uint32Array {
  const inverse = new Uint32Array(permutation.length);
  for (let i = 0; i < permutation.length; i++) inverse[permutation[i]] = i;
  return inverse;
}

import { gather, gatherIndices, identity } from './indices.ts';

/** Keys, with the index that each had and perhaps a second column. */
export interface Sorted {
  readonly keys: Float64Array;
  readonly order: Uint32Array;
  readonly beside: Float64Array;
}

/** Columns that are not wanted are absent. Without `order`, an entry's index is its place. */
type Source = Partial<Sorted> & Pick<Sorted, 'keys'>;
type Target = Partial<Sorted> & Pick<Sorted, 'order'>;

/** A key's bucket is its distance from `least`, times `scale`. The last bucket is for Infinity alone. */
interface Buckets {
  readonly least: number;
  readonly scale: number;
  readonly last: number;
  /** The next free place of each bucket. */
  readonly slots: Int32Array;
}

type Range = readonly [from: number, to: number];

const MAX_INSERTED = 32;
/** So many entries fit the processor's cache, where each can have a bucket of its own. */
const MAX_IN_CACHE = 2 ** 14;
/**
 * More entries are first dealt into few buckets, as a pass is slow if it writes to more places than the caches hold.
 */
const BUCKETS_IN_MEMORY = 2 ** 9;
/** Serves every pass that it is large enough for, one at a time. */
const sharedSlots = new Int32Array(2 * MAX_IN_CACHE + 2);

/** The indices of the keys in ascending order; equal keys keep theirs. Keys are safe integers, or Infinity. */
export function sortedOrder(keys: Float64Array): Uint32Array {
  // With only the order to write, a counting sort is quickest and smallest wherever the keys are dense.
  const buckets = bucketsFor(keys, 0, keys.length, keys.length);
  if (buckets === undefined) return identity(keys.length);
  const order = new Uint32Array(keys.length);
  const sortedKeys = buckets.scale < 1 ? new Float64Array(keys.length) : undefined;
  sortInto({ keys }, { keys: sortedKeys, order }, buckets);
  return order;
}

/** These indices by ascending key. Equals keep their order. */
export function inOrderOf(keys: Float64Array, indices: Uint32Array): Uint32Array {
  return gatherIndices(indices, sortedOrder(gather(keys, indices)));
}

/**
 * As `sortedOrder`, with both columns in that order. Moving them along costs far less than gathering them after.
 * The result goes into `sorted`, but columns that are in order already are not copied.
 */
export function sortedColumns(keys: Float64Array, beside: Float64Array, sorted: Sorted): Sorted {
  const buckets = bucketsFor(keys, 0, keys.length);
  if (buckets === undefined) return { keys, order: identity(keys.length, sorted.order), beside };
  sortInto({ keys, beside }, sorted, buckets);
  return sorted;
}

/** A bucket sort, in which a crowded bucket is sorted in the same way again. */
function sortInto(source: Source, target: Target, buckets: Buckets): void {
  const { keys, order, beside } = target;
  const crowded = deal(source, order.length, target, 0, buckets);
  if (keys === undefined || crowded.length === 0) return;
  const room = crowded.reduce((most, [from, to]) => Math.max(most, to - from), 0);
  const spare = {
    keys: new Float64Array(room),
    order: new Uint32Array(room),
    beside: beside && new Float64Array(room),
  };
  for (let range = crowded.pop(); range !== undefined; range = crowded.pop()) {
    const [from, to] = range;
    const finer = bucketsFor(keys, from, to);
    if (finer === undefined) continue;
    spare.keys.set(keys.subarray(from, to));
    spare.order.set(order.subarray(from, to));
    if (beside) spare.beside?.set(beside.subarray(from, to));
    crowded.push(...deal(spare, to - from, target, from, finer));
  }
}

/** Finds the least and the greatest finite key, and says whether any key is less than the one before. */
function survey(keys: Float64Array, from: number, to: number, extremes: Float64Array): boolean {
  let descents = 0;
  for (let at = from, before = keys[from]; at < to; at++) {
    const key = keys[at];
    if (key < extremes[0]) extremes[0] = key;
    if (key > extremes[1] && key !== Number.POSITIVE_INFINITY) extremes[1] = key;
    descents |= +(key < before);
    before = key;
  }
  return !!descents;
}

/** Undefined if the keys ascend already. Keys that span no more than `denseSpan` get a bucket for each value. */
function bucketsFor(keys: Float64Array, from: number, to: number, denseSpan = 0): Buckets | undefined {
  const extremes = Float64Array.of(Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY);
  if (!survey(keys, from, to, extremes)) return undefined;
  const least = extremes[0];
  const span = extremes[1] - least;
  const wanted = to - from <= MAX_IN_CACHE ? 2 * (to - from) : BUCKETS_IN_MEMORY;
  const scale = span <= Math.max(wanted, denseSpan) ? 1 : wanted / span;
  const last = ((span * scale) | 0) + 1;
  return { least, scale, last, slots: last < sharedSlots.length ? sharedSlots : new Int32Array(last + 1) };
}

/** Puts `count` entries into the target from `start`, in order but for the ranges that it returns. */
function deal(source: Source, count: number, target: Target, start: number, buckets: Buckets): Range[] {
  countKeys(source.keys, count, buckets);
  const crowded = placeBuckets(start, buckets);
  scatter(source.keys, source.order, source.beside, count, target.keys, target.order, target.beside, buckets);
  // At the scale of 1, the keys of a bucket are equal.
  if (buckets.scale === 1 || target.keys === undefined) return [];
  let from = start;
  for (const range of crowded) {
    insertionSort(target.keys, target.order, target.beside, from, range[0]);
    from = range[1];
  }
  insertionSort(target.keys, target.order, target.beside, from, start + count);
  return crowded;
}

function countKeys(keys: Float64Array, count: number, { least, scale, last, slots }: Buckets): void {
  slots.fill(0, 0, last + 1);
  for (let at = 0; at < count; at++) {
    const distance = (keys[at] - least) * scale;
    slots[distance < last ? distance | 0 : last]++;
  }
}

/** Turns counts into first places, and returns the buckets that are too crowded for an insertion sort. */
function placeBuckets(start: number, { scale, last, slots }: Buckets): Range[] {
  const crowded: Range[] = [];
  for (let bucket = 0, next = start; bucket <= last; bucket++) {
    const size = slots[bucket];
    slots[bucket] = next;
    if (size > MAX_INSERTED && scale < 1) crowded.push([next, next + size]);
    next += size;
  }
  return crowded;
}

function scatter(
  keys: Float64Array,
  order: Uint32Array | undefined,
  beside: Float64Array | undefined,
  count: number,
  toKeys: Float64Array | undefined,
  toOrder: Uint32Array,
  toBeside: Float64Array | undefined,
  { least, scale, last, slots }: Buckets,
): void {
  for (let at = 0; at < count; at++) {
    const key = keys[at];
    const distance = (key - least) * scale;
    const slot = slots[distance < last ? distance | 0 : last]++;
    toOrder[slot] = order === undefined ? at : order[at];
    if (toKeys !== undefined) toKeys[slot] = key;
    if (toBeside !== undefined && beside !== undefined) toBeside[slot] = beside[at];
  }
}

function insertionSort(
  keys: Float64Array,
  order: Uint32Array,
  beside: Float64Array | undefined,
  from: number,
  to: number,
): void {
  for (let at = from + 1; at < to; at++) {
    const key = keys[at];
    if (key >= keys[at - 1]) continue;
    const index = order[at];
    const other = beside === undefined ? 0 : beside[at];
    let slot = at;
    for (; slot > from && keys[slot - 1] > key; slot--) {
      keys[slot] = keys[slot - 1];
      order[slot] = order[slot - 1];
      if (beside !== undefined) beside[slot] = beside[slot - 1];
    }
    keys[slot] = key;
    order[slot] = index;
    if (beside !== undefined) beside[slot] = other;
  }
}

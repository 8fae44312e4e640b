// Columns that last as long as their plan. A program with a core to spare can supply their memory, so that its other
// thread reads the plan without a copy. Without such a program, they are ordinary arrays.

/** Gives zeroed memory that starts at a multiple of 8, if it has any. */
export type MemorySource = (bytes: number) => { readonly buffer: ArrayBufferLike; readonly offset: number } | undefined;

interface ColumnType<Column> {
  readonly BYTES_PER_ELEMENT: number;
  new (count: number): Column;
  new (buffer: ArrayBufferLike, offset: number, count: number): Column;
}

/** Smaller columns are cheap to copy, and searches make many of them. */
const LEAST_COUNT = 8192;

/** Tiny ones are cut from a common buffer, as one of their own costs more than the work that is done in them. */
const SLAB = { bytes: 2 ** 15, mostTaken: 2 ** 11 };

let slab = new ArrayBuffer(0);
let slabUsed = 0;
let source: MemorySource | undefined;

export function takeLastingMemoryFrom(next: MemorySource | undefined): void {
  source = next;
}

export function lasting<Column>(Type: ColumnType<Column>, count: number): Column {
  const bytes = Type.BYTES_PER_ELEMENT * count;
  if (bytes <= SLAB.mostTaken) {
    if (slabUsed + bytes > slab.byteLength) [slab, slabUsed] = [new ArrayBuffer(SLAB.bytes), 0];
    const column = new Type(slab, slabUsed, count);
    slabUsed += (bytes + 7) & ~7;
    return column;
  }
  const place = count < LEAST_COUNT ? undefined : source?.(bytes);
  return place === undefined ? new Type(count) : new Type(place.buffer, place.offset, count);
}

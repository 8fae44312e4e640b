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

let source: MemorySource | undefined;

export function takeLastingMemoryFrom(next: MemorySource | undefined): void {
  source = next;
}

export function lasting<Column>(Type: ColumnType<Column>, count: number): Column {
  const place = count < LEAST_COUNT ? undefined : source?.(Type.BYTES_PER_ELEMENT * count);
  return place === undefined ? new Type(count) : new Type(place.buffer, place.offset, count);
}

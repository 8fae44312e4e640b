interface ColumnType<Column> {
  readonly BYTES_PER_ELEMENT: number;
  new (count: number): Column;
  new (buffer: ArrayBufferLike, offset: number, count: number): Column;
}

/**
 * Makes a zeroed column of the job list or the plan. A caller that supplies shared memory lets another thread touch
 * it ahead of its use, and read the plan without a copy.
 */
export type ColumnAllocator = <Column>(Type: ColumnType<Column>, count: number) => Column;

export const newColumn: ColumnAllocator = (Type, count) => new Type(count);

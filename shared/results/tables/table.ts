/**
 * What the numbers of a column mean. Every cell is a number, and NaN is an empty one, so that ten million rows need no
 * objects or strings. Each kind of output decides how a kind looks.
 */
export type CellKind =
  | 'count'
  /** Ticks on the timeline. */
  | 'point'
  /** Ticks of working time. */
  | 'work'
  /** Ticks of clock time. */
  | 'span'
  /** A weight times the job list's `weightScale`. */
  | 'weight'
  /** A row of the job list, which stands for its id. */
  | 'id'
  /** The same, or past those rows a job of the previous plan that is gone. */
  | 'changedId'
  /** A row of the job list, which stands for all its carried cells. */
  | 'carried'
  /** An index into the job list's machines. */
  | 'machine'
  /** An index into the column's `words`. */
  | 'word';

export interface Column<Name extends string = string> {
  readonly name: Name;
  readonly kind: CellKind;
  readonly words?: readonly string[];
}

export type Cells<Name extends string> = Readonly<Record<Name, Float64Array>>;

/** Consecutive rows of one part. Every table of a kind fills the same arrays, so use a block before asking for any other. */
export interface Block<Name extends string> {
  readonly count: number;
  readonly cells: Cells<Name>;
}

/** The rows of one result, derived here once for the files and the report. They come in parts: mostly, by machine. */
export interface ResultTable<Name extends string = string> {
  /** Those that a file of this table has, in its order. */
  readonly columns: readonly Column<Name>[];
  /** The file's header, with one name for each carried cell. */
  readonly header: readonly string[];
  readonly rowCount: number;
  /** The rows of the parts with these indices, up to `mostEach` of each from its row `first`. By default, all. */
  blocks(parts?: Iterable<number>, mostEach?: number, first?: number): Iterable<Block<Name>>;
}

export interface TableSpec<Name extends string, Part> {
  /** From `cellsNamed`: every cell that `fill` may write, whether or not the file has it. */
  readonly cells: Cells<Name>;
  readonly columns: readonly Column<Name>[];
  readonly header?: readonly string[];
  rowCount(part: Part): number;
  /** Writes the part's rows from `from`. */
  fill(cells: Cells<Name>, part: number, from: number, count: number): void;
}

/** Small enough to stay in the processor's cache. */
export const ROWS_A_BLOCK = 256;

/** Made once for each kind of table, as making them costs a small file more than filling them. */
export function cellsNamed<Name extends string>(names: readonly Name[]): Cells<Name> {
  const all = new Float64Array(ROWS_A_BLOCK * names.length);
  const entries = names.map((name, at) => [name, all.subarray(at * ROWS_A_BLOCK, (at + 1) * ROWS_A_BLOCK)]);
  return Object.fromEntries(entries);
}

export function tableOf<Name extends string, Part>(
  parts: readonly Part[],
  spec: TableSpec<Name, Part>,
): ResultTable<Name> {
  const { cells, columns, header = columns.map(({ name }) => name) } = spec;
  const rowCount = parts.reduce((sum, part) => sum + spec.rowCount(part), 0);
  return {
    columns,
    header,
    rowCount,
    *blocks(chosen = parts.keys(), mostEach = Number.POSITIVE_INFINITY, first = 0): Generator<Block<Name>> {
      for (const part of chosen) {
        const end = Math.min(first + mostEach, spec.rowCount(parts[part]));
        for (let from = first; from < end; from += ROWS_A_BLOCK) {
          const count = Math.min(ROWS_A_BLOCK, end - from);
          spec.fill(cells, part, from, count);
          yield { count, cells };
        }
      }
    },
  };
}

/** Rows as objects, for the few that a page shows. */
export function rowsOf<Name extends string>(blocks: Iterable<Block<Name>>): Record<Name, number>[] {
  const rows: Record<Name, number>[] = [];
  for (const { count, cells } of blocks) {
    const columns = Object.entries<Float64Array>(cells);
    for (let at = 0; at < count; at++) {
      const row: Record<string, number> = {};
      for (const [name, values] of columns) row[name] = values[at];
      rows.push(row);
    }
  }
  return rows;
}

import { OPTIONAL_COLUMNS } from '../../model/columns.ts';
import { hasPools } from '../../model/jobs.ts';
import type { Plan } from '../../planning/plan.ts';
import type { Cells, Column } from './table.ts';

type OptionalColumn = (typeof OPTIONAL_COLUMNS)[number];

export type JobCell = 'id' | 'machine_number' | 'promised_end' | OptionalColumn['name'];
export const JOB_CELLS: readonly JobCell[] = [
  'id',
  'machine_number',
  'promised_end',
  ...OPTIONAL_COLUMNS.map(({ name }) => name),
];

/** How results show each kind of column. */
const SHOWN_AS: Record<OptionalColumn['kind'], Omit<Column, 'name'>> = {
  machine: { kind: 'machine' },
  weight: { kind: 'weight' },
  flag: { kind: 'word', words: ['no', 'yes'] },
  point: { kind: 'point' },
};

/** The fixed columns of the schedule and the lateness file together. */
const OWN_NAMES = 'position id start end processing_time due_date lateness status tardiness reason earliest_due_date';

/** The optional and carried columns, which follow the fixed ones in the schedule and the lateness file. */
export function withJobColumns<Name extends string>(
  fixed: readonly Column<Name>[],
  { jobs, promises }: Plan,
): { columns: Column<Name | JobCell>[]; header: string[] } {
  const columns: Column<Name | JobCell>[] = [...fixed];
  for (const { name, kind, list } of OPTIONAL_COLUMNS) {
    if (jobs[list] !== undefined) columns.push({ name, ...SHOWN_AS[kind] });
    if (name === 'machine' && hasPools(jobs)) columns.push({ name: 'machine_number', kind: 'count' });
  }
  if (promises) columns.push({ name: 'promised_end', kind: 'point' });
  const header: string[] = columns.map(({ name }) => name);
  if (jobs.carried === undefined) return { columns, header };

  // A reader that looks columns up by name must find ours, so a carried `status` becomes `input_status`.
  const taken = new Set([...OWN_NAMES.split(' '), ...header]);
  const repeats = new Map<string, number>();
  for (const given of jobs.carried.headers) {
    let name = given;
    while (taken.has(name)) {
      const tries = (repeats.get(given) ?? 0) + 1;
      repeats.set(given, tries);
      name = tries <= MAX_PREFIXES ? `${'input_'.repeat(tries)}${given}` : `${given}_${tries + 1}`;
    }
    taken.add(name);
    header.push(name);
  }
  return { columns: [...columns, { name: 'id', kind: 'carried' }], header };
}

/** Further repeats of a header are numbered instead, or the names would grow without end. */
const MAX_PREFIXES = 4;

/** Fills in what the job list says of the rows in `cells.id`. */
export function fillJobCells(cells: Cells<JobCell>, { jobs, promises }: Plan, machine: number, count: number): void {
  if (promises) copy(promises, cells.id, count, cells.promised_end);
  for (const column of OPTIONAL_COLUMNS) {
    if (column.kind === 'machine') cells.machine.fill(machine, 0, count);
    else {
      const source = jobs[column.list];
      if (source !== undefined) copy(source, cells.id, count, cells[column.name]);
    }
  }
}

function copy(source: Float64Array | Uint8Array, rows: Float64Array, count: number, target: Float64Array): void {
  for (let at = 0; at < count; at++) target[at] = Number.isFinite(source[rows[at]]) ? source[rows[at]] : Number.NaN;
}

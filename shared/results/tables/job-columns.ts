import { hasPools, type JobList } from '../../model/jobs.ts';
import type { Cells, Column } from './table.ts';

export const JOB_CELLS = [
  'id',
  'machine',
  'machine_number',
  'weight',
  'required',
  'release_date',
  'latest_date',
] as const;
export type JobCell = (typeof JOB_CELLS)[number];

/** The fixed columns of the schedule and the lateness file together. */
const OWN_NAMES = 'position id start end processing_time due_date lateness status tardiness reason earliest_due_date';

/** The optional and carried columns, which follow the fixed ones in the schedule and the lateness file. */
export function withJobColumns<Name extends string>(
  fixed: readonly Column<Name>[],
  jobs: JobList,
): { columns: Column<Name | JobCell>[]; header: string[] } {
  const optional: (Column<JobCell> | false | undefined)[] = [
    jobs.machineOfRow && { name: 'machine', kind: 'machine' },
    hasPools(jobs) && { name: 'machine_number', kind: 'count' },
    jobs.weight && { name: 'weight', kind: 'weight' },
    jobs.required && { name: 'required', kind: 'word', words: ['no', 'yes'] },
    jobs.release && { name: 'release_date', kind: 'point' },
    jobs.latest && { name: 'latest_date', kind: 'point' },
  ];
  const columns: Column<Name | JobCell>[] = [...fixed, ...optional.filter((column) => typeof column === 'object')];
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
export function fillJobCells(cells: Cells<JobCell>, jobs: JobList, machine: number, count: number): void {
  const rows = cells.id;
  cells.machine.fill(machine, 0, count);
  if (jobs.weight) copy(jobs.weight, rows, count, cells.weight);
  if (jobs.required) copy(jobs.required, rows, count, cells.required);
  if (jobs.release) copy(jobs.release, rows, count, cells.release_date);
  if (jobs.latest) copy(jobs.latest, rows, count, cells.latest_date);
}

function copy(source: Float64Array | Uint8Array, rows: Float64Array, count: number, target: Float64Array): void {
  for (let at = 0; at < count; at++) target[at] = Number.isFinite(source[rows[at]]) ? source[rows[at]] : Number.NaN;
}

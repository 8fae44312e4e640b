import { OPTIONAL_COLUMNS } from '../model/columns.ts';
import { carriedCells, hasPools, idOf, type JobList } from '../model/jobs.ts';
import { formatAmount, formatPoint } from '../model/time.ts';
import { asWritten } from './result-table.ts';

/** The cells by which the schedule and lateness files describe a job. */
export interface JobCells {
  readonly id: string;
  readonly processing: string;
  readonly due: string;
  /** The optional columns that the input has, then the carried ones. */
  readonly trailing: readonly string[];
}

export function cellsOf(jobs: JobList, row: number): JobCells {
  const { timeline } = jobs;
  const trailing: string[] = [];
  for (const { kind, list } of OPTIONAL_COLUMNS) {
    const values = jobs[list];
    if (values !== undefined) trailing.push(textOf(kind, values[row], jobs));
  }
  trailing.push(...carriedCells(jobs, row).map(asWritten));
  return {
    id: asWritten(idOf(jobs, row)),
    processing: formatAmount(jobs.processing[row], timeline.workTicksPerUnit),
    due: textOf('point', jobs.due[row], jobs),
    trailing,
  };
}

function textOf(kind: (typeof OPTIONAL_COLUMNS)[number]['kind'], value: number, jobs: JobList): string {
  switch (kind) {
    case 'machine':
      return asWritten(jobs.machines[value].name ?? '');
    case 'weight':
      return formatAmount(value, jobs.weightScale);
    case 'flag':
      return value ? 'yes' : 'no';
    case 'point':
      return Number.isFinite(value) ? formatPoint(value, jobs.timeline) : '';
  }
}

/** The columns after a file's fixed ones. They hold two that are no facts about the job: its machine's number in a pool, and its promise. */
export class TrailingColumns {
  readonly header: readonly string[];
  /** -1 without pools. */
  private readonly numberAt: number;
  /** -1 unless promises are kept. It counts without the machine's number. */
  private readonly promiseAt: number;

  constructor(jobs: JobList, keepsPromises: boolean) {
    const { machineOfRow, carried } = jobs;
    const own = OPTIONAL_COLUMNS.filter(({ list }) => jobs[list] !== undefined).map(({ name }) => name);
    this.numberAt = hasPools(jobs) ? Number(machineOfRow !== undefined) : -1;
    this.promiseAt = keepsPromises ? own.length : -1;
    this.header = this.join([...own, ...(carried?.headers.map(asWritten) ?? [])], 'machine_number', 'promised_end');
  }

  split(cells: string[]): { trailing: string[]; machineNumber: number } {
    const { numberAt, promiseAt } = this;
    const rest = numberAt < 0 ? cells : cells.toSpliced(numberAt, 1);
    return {
      trailing: promiseAt < 0 ? rest : rest.toSpliced(promiseAt, 1),
      machineNumber: Number(cells[numberAt] ?? 1),
    };
  }

  join(trailing: readonly string[], machineNumber: string, promise: string): readonly string[] {
    const { numberAt, promiseAt } = this;
    const rest = promiseAt < 0 ? trailing : trailing.toSpliced(promiseAt, 0, promise);
    return numberAt < 0 ? rest : rest.toSpliced(numberAt, 0, machineNumber);
  }
}

/** The promise that a job had, or else its end if that is late. */
export function promiseCell(jobs: JobList, row: number, end: number): string {
  const earlier = jobs.promised?.[row] ?? Number.POSITIVE_INFINITY;
  return textOf('point', Number.isFinite(earlier) || end <= jobs.due[row] ? earlier : end, jobs);
}

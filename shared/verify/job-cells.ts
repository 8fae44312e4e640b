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

/** The columns after a file's fixed ones. In a pool they hold the machine's number, which is no fact about the job. */
export class TrailingColumns {
  readonly header: readonly string[];
  /** -1 without pools. */
  private readonly numberAt: number;

  constructor(jobs: JobList) {
    const { machineOfRow, carried } = jobs;
    const own = OPTIONAL_COLUMNS.filter(({ list }) => jobs[list] !== undefined).map(({ name }) => name);
    this.numberAt = hasPools(jobs) ? Number(machineOfRow !== undefined) : -1;
    this.header = this.join([...own, ...(carried?.headers.map(asWritten) ?? [])], 'machine_number');
  }

  split(cells: string[]): { trailing: string[]; machineNumber: number } {
    if (this.numberAt < 0) return { trailing: cells, machineNumber: 1 };
    return { trailing: cells.toSpliced(this.numberAt, 1), machineNumber: Number(cells[this.numberAt]) };
  }

  join(trailing: readonly string[], machineNumber: string): readonly string[] {
    return this.numberAt < 0 ? trailing : trailing.toSpliced(this.numberAt, 0, machineNumber);
  }
}

import { carriedCells, hasPools, idOf, type JobList, machineOf } from '../model/jobs.ts';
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
  const { timeline, machineOfRow, weight, required, release, latest } = jobs;
  const trailing = machineOfRow ? [asWritten(machineOf(jobs, row).name ?? '')] : [];
  if (weight) trailing.push(formatAmount(weight[row], jobs.weightScale));
  if (required) trailing.push(required[row] ? 'yes' : 'no');
  if (release) trailing.push(formatPoint(release[row], timeline));
  if (latest) trailing.push(Number.isFinite(latest[row]) ? formatPoint(latest[row], timeline) : '');
  trailing.push(...carriedCells(jobs, row).map(asWritten));
  return {
    id: asWritten(idOf(jobs, row)),
    processing: formatAmount(jobs.processing[row], timeline.workTicksPerUnit),
    due: Number.isFinite(jobs.due[row]) ? formatPoint(jobs.due[row], timeline) : '',
    trailing,
  };
}

/** The columns after a file's fixed ones. In a pool they hold the machine's number, which is no fact about the job. */
export class TrailingColumns {
  readonly header: readonly string[];
  /** -1 without pools. */
  private readonly numberAt: number;

  constructor(jobs: JobList) {
    const { machineOfRow, weight, required, release, latest, carried } = jobs;
    const own = [
      machineOfRow && 'machine',
      weight && 'weight',
      required && 'required',
      release && 'release_date',
      latest && 'latest_date',
    ];
    this.numberAt = hasPools(jobs) ? Number(machineOfRow !== undefined) : -1;
    this.header = this.join(
      [...own.filter((name) => name !== undefined), ...(carried?.headers.map(asWritten) ?? [])],
      'machine_number',
    );
  }

  split(cells: string[]): { trailing: string[]; machineNumber: number } {
    if (this.numberAt < 0) return { trailing: cells, machineNumber: 1 };
    return { trailing: cells.toSpliced(this.numberAt, 1), machineNumber: Number(cells[this.numberAt]) };
  }

  join(trailing: readonly string[], machineNumber: string): readonly string[] {
    return this.numberAt < 0 ? trailing : trailing.toSpliced(this.numberAt, 0, machineNumber);
  }
}

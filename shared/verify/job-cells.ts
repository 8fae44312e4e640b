import { idOf, type JobList } from '../model/jobs.ts';
import { CELL_BREAK, decode } from '../model/text-column.ts';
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
  const { timeline, machines, weight, required, release, carried } = jobs;
  const trailing = machines ? [asWritten(machines.names[machines.ofRow[row]])] : [];
  if (weight) trailing.push(formatAmount(weight[row], jobs.weightScale));
  if (required) trailing.push(required[row] ? 'yes' : 'no');
  if (release) trailing.push(formatPoint(release[row], timeline));
  if (carried) {
    const { bytes, offsets } = carried.cells;
    for (let from = offsets[row]; from < offsets[row + 1]; ) {
      const to = bytes.indexOf(CELL_BREAK, from);
      trailing.push(asWritten(decode(bytes, from, to)));
      from = to + 1;
    }
  }
  return {
    id: asWritten(idOf(jobs, row)),
    processing: formatAmount(jobs.processing[row], timeline.workTicksPerUnit),
    due: Number.isFinite(jobs.due[row]) ? formatPoint(jobs.due[row], timeline) : '',
    trailing,
  };
}

export function trailingHeader({ machines, weight, required, release, carried }: JobList): string[] {
  const optional = [machines && 'machine', weight && 'weight', required && 'required', release && 'release_date'];
  return [...optional.filter((name) => name !== undefined), ...(carried?.headers.map(asWritten) ?? [])];
}

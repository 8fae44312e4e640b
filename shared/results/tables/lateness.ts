import { LATE_REASONS, NO_OPERATION, type Plan, sizeOf } from '../../planning/plan.ts';
import { fillJobCells, JOB_CELLS, type JobCell, withJobColumns } from './job-columns.ts';
import { type Column, cellsNamed, type ResultTable, tableOf } from './table.ts';

const COLUMNS = [
  { name: 'id', kind: 'id' },
  { name: 'processing_time', kind: 'work' },
  { name: 'due_date', kind: 'point' },
  { name: 'end', kind: 'point' },
  { name: 'tardiness', kind: 'span' },
  { name: 'reason', kind: 'word', words: LATE_REASONS },
  { name: 'earliest_due_date', kind: 'point' },
] as const satisfies Column[];

export type LatenessCell = (typeof COLUMNS)[number]['name'] | JobCell | 'overtime';

const CELLS = cellsNamed<LatenessCell>([...COLUMNS.map(({ name }) => name), ...JOB_CELLS, 'overtime']);

/** The late or rejected jobs. lateness.csv has its released columns, and so lacks the overtime. */
export function latenessTable(plan: Plan, { withOvertime = true } = {}): ResultTable<LatenessCell> {
  const { jobs, machines, operations, lateJobs } = plan;
  const fixed: Column<LatenessCell>[] = withOvertime ? [...COLUMNS, { name: 'overtime', kind: 'work' }] : [...COLUMNS];
  return tableOf(machines, {
    cells: CELLS,
    ...withJobColumns(fixed, plan),
    rowCount: (machine) => sizeOf(machine.lateJobs),
    fill(cells, machine, from, count): void {
      const { id, processing_time: lengths, due_date: dueDates, end: ends, machine_number: numbers } = cells;
      const { tardiness, reason, earliest_due_date: earliestEnds, overtime } = cells;
      for (let at = 0, index = machines[machine].lateJobs.from + from; at < count; at++, index++) {
        const row = lateJobs.job[index];
        const last = lateJobs.lastOperation[index];
        id[at] = row;
        lengths[at] = jobs.processing[row];
        dueDates[at] = jobs.due[row];
        ends[at] = last === NO_OPERATION ? Number.NaN : operations.jobEnd[last];
        numbers[at] = last === NO_OPERATION ? Number.NaN : operations.machineNumber[last];
        tardiness[at] = ends[at] - dueDates[at];
        reason[at] = lateJobs.reason[index];
        earliestEnds[at] = lateJobs.earliestEnd[index];
        overtime[at] = lateJobs.overtime[index];
      }
      fillJobCells(cells, plan, machine, count);
    },
  });
}

import { type Plan, sizeOf } from '../../planning/plan.ts';
import { fillJobCells, JOB_CELLS, type JobCell, withJobColumns } from './job-columns.ts';
import { type Column, cellsNamed, type ResultTable, tableOf } from './table.ts';

export const JOB_STATUSES = ['on_time', 'late'] as const;

const COLUMNS = [
  { name: 'position', kind: 'count' },
  { name: 'id', kind: 'id' },
  { name: 'start', kind: 'point' },
  { name: 'end', kind: 'point' },
  { name: 'processing_time', kind: 'work' },
  { name: 'due_date', kind: 'point' },
  { name: 'lateness', kind: 'span' },
  { name: 'status', kind: 'word', words: JOB_STATUSES },
] as const satisfies Column[];

export type ScheduleCell = (typeof COLUMNS)[number]['name'] | JobCell;

const CELLS = cellsNamed<ScheduleCell>([...COLUMNS.map(({ name }) => name), ...JOB_CELLS]);

/** The operations, machine by machine, in running order. */
export function scheduleTable(plan: Plan): ResultTable<ScheduleCell> {
  const { machines, operations } = plan;
  return tableOf(machines, {
    cells: CELLS,
    ...withJobColumns(COLUMNS, plan),
    rowCount: (machine) => sizeOf(machine.operations),
    fill(cells, machine, from, count): void {
      const { sequences, operations: own } = machines[machine];
      const { job, machineNumber, start, end, work, jobEnd, jobDue } = operations;
      const { position, id, processing_time: lengths, due_date: due, lateness, status } = cells;
      const { machine_number: numbers, start: starts, end: ends } = cells;
      for (let at = 0, operation = own.from + from; at < count; at++, operation++) {
        position[at] = operation + 1 - sequences[machineNumber[operation] - 1].from;
        numbers[at] = machineNumber[operation];
        id[at] = job[operation];
        starts[at] = start[operation];
        ends[at] = end[operation];
        lengths[at] = work[operation];
        due[at] = jobDue[operation] === Number.POSITIVE_INFINITY ? Number.NaN : jobDue[operation];
        lateness[at] = jobEnd[operation] - due[at];
        status[at] = +(lateness[at] > 0);
      }
      fillJobCells(cells, plan, machine, count);
    },
  });
}

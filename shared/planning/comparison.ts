import { listSchedule } from '../core/sequencing/timing.ts';
import { gather, identity } from '../core/support/indices.ts';
import type { ColumnAllocator } from '../model/allocator.ts';
import type { JobList } from '../model/jobs.ts';
import { evaluate, type JobTimes } from './evaluate.ts';
import type { Group, Totals } from './plan.ts';
import { type GroupTask, releaseOn, rowsByMachine } from './task.ts';

/** How each task's jobs would fare in the two orders that people use without a solver. */
export function comparisonsOf(
  jobs: JobList,
  tasks: readonly GroupTask[],
  allocate: ColumnAllocator,
): Pick<Group, 'inFileOrder' | 'byDueDate'>[] {
  const indices = identity(jobs.count, allocate(Uint32Array, jobs.count));
  const rowsOf = jobs.machineOfRow && rowsByMachine(indices, jobs.machineOfRow, tasks.length);
  return tasks.map(({ times }, index) => ({
    inFileOrder: asTheyCome(inFileOrder(jobs, times, rowsOf?.[index]), indices),
    byDueDate: asTheyCome(times, indices),
  }));
}

function inFileOrder({ processing, due, release }: JobList, { machine }: JobTimes, rows?: Uint32Array): JobTimes {
  const own = (column: Float64Array): Float64Array => (rows ? gather(column, rows) : column);
  return { machine, processing: own(processing), due: own(due), release: release && releaseOn(machine, own(release)) };
}

function asTheyCome(times: JobTimes, indices: Uint32Array): Totals {
  const { machine, processing, due, release } = times;
  const problem = { processing, due, release: release?.work, machineCount: machine.count };
  return evaluate(times, listSchedule(problem, indices.subarray(0, due.length)));
}

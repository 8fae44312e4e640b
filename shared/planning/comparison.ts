import { endAfter, listSchedule } from '../core/sequencing/timing.ts';
import { gather, identity } from '../core/support/indices.ts';
import { inOrderOf, sortedOrder } from '../core/support/sort.ts';
import type { ColumnAllocator } from '../model/allocator.ts';
import type { JobList } from '../model/jobs.ts';
import { type Commitments, isCommitted } from './commitments.ts';
import { evaluate, type JobTimes } from './evaluate.ts';
import type { Arrangement } from './late-jobs.ts';
import type { Group, Totals } from './plan.ts';
import { releaseOn, rowsByMachine } from './task.ts';

type Comparison = Pick<Group, 'inFileOrder' | 'byDueDate'>;

/** How each group's jobs would fare in the two orders that people use without a solver. */
export function comparisonsOf(
  jobs: JobList,
  arrangements: readonly Arrangement[],
  allocate: ColumnAllocator,
): Comparison[] {
  const indices = identity(jobs.count, allocate(Uint32Array, jobs.count));
  const rowsOf = jobs.machineOfRow && rowsByMachine(indices, jobs.machineOfRow, arrangements.length);
  return arrangements.map((arrangement, index) => {
    const { times, commitments } = arrangement.task;
    if (commitments || jobs.previous) return ofRenumberedJobs(arrangement);
    return {
      inFileOrder: asTheyCome(inFileOrder(jobs, times, rowsOf?.[index]), indices),
      byDueDate: asTheyCome(times, indices),
    };
  });
}

function inFileOrder({ processing, due, release }: JobList, { machine }: JobTimes, rows?: Uint32Array): JobTimes {
  const own = (column: Float64Array): Float64Array => (rows ? gather(column, rows) : column);
  return { machine, processing: own(processing), due: own(due), release: release && releaseOn(machine, own(release)) };
}

function asTheyCome(times: JobTimes, order: Uint32Array): Totals {
  const { machine, processing, due, release } = times;
  const problem = { processing, due, release: release?.work, machineCount: machine.count };
  return evaluate(times, listSchedule(problem, order.subarray(0, due.length)));
}

/** For a task whose own order is not simply by due date and then by row. */
function ofRenumberedJobs({ task: { times, rows, commitments }, sequences }: Arrangement): Comparison {
  const byRow = sortedOrder(new Float64Array(rows));
  const totalsIn = (order: Uint32Array): Totals =>
    commitments ? evaluate(times, aroundCommitments(times, commitments, sequences, order)) : asTheyCome(times, order);
  return { inFileOrder: totalsIn(byRow), byDueDate: totalsIn(inOrderOf(times.due, byRow)) };
}

/**
 * The committed jobs stay where the plan has them. Each other job takes the machine that is free first, which runs its
 * next pin instead if the job would not end before that.
 */
function aroundCommitments(
  { processing, due, release }: JobTimes,
  commitments: Commitments,
  planned: readonly Uint32Array[],
  order: Uint32Array,
): Uint32Array[] {
  const { prefixes, ends } = commitments;
  const problem = { processing, due, release: release?.work };
  const sequences = prefixes.map((prefix) => [...prefix]);
  const freeAt = [...commitments.freeAt];
  const pins = planned.map((sequence, machine) =>
    [...sequence.subarray(prefixes[machine].length).filter((job) => isCommitted(commitments, job))].reverse(),
  );
  for (const job of order.filter((each) => !isCommitted(commitments, each))) {
    for (let next: number | undefined; next !== job; ) {
      const machine = freeAt.indexOf(Math.min(...freeAt));
      const pin = pins[machine].at(-1);
      const fits = pin === undefined || endAfter(problem, job, freeAt[machine]) <= ends[pin] - processing[pin];
      next = fits ? job : (pins[machine].pop() as number);
      sequences[machine].push(next);
      freeAt[machine] = endAfter(problem, next, freeAt[machine]);
    }
  }
  return sequences.map((sequence, machine) => Uint32Array.from([...sequence, ...pins[machine].reverse()]));
}

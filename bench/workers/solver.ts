// solver.ts RECIPE: one cold solve of columns in file order. The sort is timed too, as it is in the baselines.
import { solve } from '../../shared/core/solve.ts';
import { gather, sortedOrder } from '../../shared/core/sort.ts';
import { generate } from '../jobs.ts';

const jobs = generate(JSON.parse(process.argv[2]));
const before = performance.now();
const order = sortedOrder(jobs.due);
const due = gather(jobs.due, order);
const processing = gather(jobs.processing, order);
const schedule = solve(
  { processing, due, weight: jobs.weight && gather(jobs.weight, order) },
  { isSpent: () => performance.now() - before > 30_000, memoryBytes: 2 ** 30 },
);
const solveMs = performance.now() - before;

if (schedule.status !== 'optimal' || !schedule.finishIsMinimal) throw new Error('The schedule was not proved.');
const onTimeFinish = schedule.order.subarray(0, schedule.onTimeCount).reduce((end, job) => end + processing[job], 0);
console.log(JSON.stringify({ lateWeight: schedule.lateWeight, onTimeFinish, solveMs }));

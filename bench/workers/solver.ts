// solver.ts RECIPE: one cold solve of columns in file order. The sort is timed too, as it is in the baselines.

import { solve } from '../../shared/core/solve.ts';
import { gather } from '../../shared/core/support/indices.ts';
import { sortedColumns } from '../../shared/core/support/sort.ts';
import { generate } from '../jobs.ts';

const recipe = JSON.parse(process.argv[2]);
const jobs = generate(recipe);
const before = performance.now();
const {
  keys: due,
  beside: processing,
  order,
} = sortedColumns(jobs.due, jobs.processing, {
  keys: new Float64Array(recipe.count),
  order: new Uint32Array(recipe.count),
  beside: new Float64Array(recipe.count),
});
const [weight, limit] = [jobs.weight, jobs.limit].map((column) => column && gather(column, order));
const { status, lateWeight, lowerBound, finishIsMinimal, onTimeCount, ...schedule } = solve(
  { processing, due, weight, deadlines: limit && { levels: [limit], start: 0 }, machineCount: recipe.machines },
  { isSpent: () => performance.now() - before > 30_000, memoryBytes: 640 * 2 ** 20 },
);
const solveMs = performance.now() - before;

if (recipe.machines) {
  const note = `${status}, ${((100 * (lateWeight - lowerBound)) / lateWeight).toFixed(2)}% above its bound`;
  console.log(JSON.stringify({ solveMs, note }));
} else {
  if (status !== 'optimal' || !(finishIsMinimal || limit)) throw new Error('The schedule was not proved.');
  const onTimeWork = schedule.order.subarray(0, onTimeCount).reduce((end, job) => end + processing[job], 0);
  console.log(JSON.stringify({ lateWeight, onTimeFinish: limit ? undefined : onTimeWork, solveMs }));
}

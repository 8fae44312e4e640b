// library.ts RECIPE: the published call on plain objects, as the median of calls in one process.
import { schedule } from '../../dist/library/index.js';
import { generate } from '../jobs.ts';
import { median } from '../measure.ts';

const CALLS = 31;
const { processing, due } = generate(JSON.parse(process.argv[2]));
const jobs = Array.from(processing, (processingTime, job) => ({ id: `J${job}`, processingTime, dueDate: due[job] }));
const times = Array.from({ length: CALLS }, () => {
  const before = performance.now();
  schedule(jobs);
  return performance.now() - before;
});
const { lateWeight, onTimeFinish } = schedule(jobs);
const note = `first call ${times[0].toFixed(1)} ms`;
console.log(JSON.stringify({ lateWeight, onTimeFinish, solveMs: median(times), note }));

// library.ts RECIPE DIST CALLS: the published call on plain objects, as the median of so many calls in one process.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { generate } from '../jobs.ts';
import { median } from '../measure.ts';

const [recipe, dist, calls] = process.argv.slice(2);
const { schedule } = await import(pathToFileURL(join(dist, 'library/index.js')).href);
const { processing, due } = generate(JSON.parse(recipe));
const jobs = Array.from(processing, (processingTime, job) => ({ id: `J${job}`, processingTime, dueDate: due[job] }));
const times = Array.from({ length: Number(calls) }, () => {
  const before = performance.now();
  schedule(jobs);
  return performance.now() - before;
});
const { lateWeight, onTimeFinish } = schedule(jobs);
console.log(JSON.stringify({ lateWeight, onTimeFinish, solveMs: median(times) }));

// highs.ts RECIPE: the least late weight as an integer programme. It is not asked for the earliest finish.
import loadHighs from 'highs';
import { generate } from '../jobs.ts';

const { processing, due, weight, limit } = generate(JSON.parse(process.argv[2]));
const jobs = [...due.keys()].sort((a, b) => due[a] - due[b]);
const weightOf = (job: number): number => weight?.[job] ?? 1;

// A job's load counts from its due date if it is on time, and from its limit if not.
const events = [
  ...jobs.map((job) => ({ at: due[job], load: `- ${processing[job]} runs${job} = 0` })),
  ...(limit
    ? jobs.map((job) => ({ at: limit[job], load: `+ ${processing[job]} runs${job} = ${processing[job]}` }))
    : []),
].sort((a, b) => a.at - b.at);

// A running total a job keeps the model linear in size; summing each prefix afresh would make it quadratic.
const model = [
  'Maximize',
  ...jobs.map((job) => ` + ${weightOf(job)} runs${job}`),
  'Subject To',
  ...events.map(({ load }, i) => ` load${i + 1} - load${i} ${load}`),
  'Bounds',
  ' load0 = 0',
  ...events.map(({ at }, i) => ` 0 <= load${i + 1} <= ${at}`),
  'Binary',
  ...jobs.map((job) => ` runs${job}`),
  'End',
].join('\n');

const highs = await loadHighs();
const before = performance.now();
const result = highs.solve(model, { mip_rel_gap: 0, mip_abs_gap: 0.99, time_limit: 120 });
const solveMs = performance.now() - before;
const lateWeight = jobs.reduce((total, job) => total + weightOf(job), 0) - Math.round(result.ObjectiveValue);
console.log(JSON.stringify(result.Status === 'Optimal' ? { lateWeight, solveMs } : { solveMs, note: result.Status }));

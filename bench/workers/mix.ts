// mix.ts DIST MIX SECONDS: how far the search ends from its lower bound.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { callFor } from '../mixes.ts';

const [dist, mix, seconds] = process.argv.slice(2);
const { plan, schedule } = await import(pathToFileURL(join(dist, 'library/index.js')).href);
const features = JSON.parse(mix);
const { jobs, options } = callFor(features);
const call = features.pins ? plan : schedule;
const before = performance.now();
const { status, lateWeight, lowerBound } = await call(jobs, { ...options, timeLimit: Number(seconds) });
const gap = (100 * (lateWeight - lowerBound)) / lowerBound;
const note = status === 'optimal' ? 'proved' : `${gap.toFixed(1)}% above the bound of ${lowerBound}`;
console.log(JSON.stringify({ lateWeight, note, solveMs: performance.now() - before }));

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packPlan, unpackPlan } from '../../../shared/planning/threads/packed-plan.ts';
import { filesOf } from '../../../shared/results/result.ts';
import { workbookChunks } from '../../../shared/results/xlsx/workbook.ts';
import { solveSource } from '../../../shared/solve-file.ts';

const bytesOf = (files) => files.map(({ name, chunks }) => [name, Buffer.concat([...chunks()]).toString('latin1')]);

test.each([
  ['examples/plant/orders.csv', readFileSync('examples/plant/_settings.json')],
  ['examples/weights-and-releases.csv', '{"machineCount": 2, "start": 1}'],
  ['examples/worked-example.csv', '{"lateJobs": "reject"}'],
])('the plan of %s gives the same files after a journey between threads', async (key, json) => {
  const options = { overrides: { origin: 'the test', json } };
  const { summary, files, plan } = await solveSource({ key, bytes: readFileSync(key) }, options);
  const arrived = structuredClone({ summary, plan: packPlan(plan) });
  expect(bytesOf(filesOf(arrived.summary, unpackPlan(arrived.plan), workbookChunks))).toEqual(bytesOf(files));
});

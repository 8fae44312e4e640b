// Each results folder is what a release wrote for the jobs folder beside it, without the reports. Never regenerate one.
import { globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formatSummary, solveFile } from '../../shared/index.ts';
import { summarySchema } from '../../shared/results/summary-schema.ts';
import { verifyResult } from '../../shared/verify/verify-result.ts';

const RELEASES = { '0.1.0': 'files', '0.2.0': 'files/0.2.0' };

const cases = Object.entries(RELEASES).flatMap(([release, folder]) => {
  const [jobs, results] = ['jobs', 'results'].map((name) => join(import.meta.dirname, folder, name));
  return globSync('**/summary.json', { cwd: results }).map((path) => ({ release, jobs, results, key: dirname(path) }));
});

test('there are stored results of every release, and of every status that a file decides', () => {
  const summaries = cases.map(({ results, key }) =>
    JSON.parse(readFileSync(join(results, key, 'summary.json'), 'utf8')),
  );
  expect(new Set(summaries.map(({ version }) => version))).toEqual(new Set(Object.keys(RELEASES)));
  expect(new Set(summaries.map(({ status }) => status))).toEqual(new Set(['optimal', 'invalid', 'infeasible']));
});

describe.each(cases)('$release $key', ({ jobs, results, key }) => {
  const bytes = readFileSync(join(jobs, key));
  const read = (name) => readFileSync(join(results, key, name));
  const stored = JSON.parse(read('summary.json').toString());

  test('its stored result opens whole, and is confirmed', async () => {
    expect(summarySchema.parse(stored)).toEqual(stored);
    expect((await verifyResult(bytes, { summaryText: read('summary.json').toString(), read })).problems).toEqual([]);
  });

  test('it gives the same figures, and the same tables byte for byte', async () => {
    const defaults = globSync('**/_settings.json', { cwd: jobs })
      .filter((path) => dirname(path) === dirname(key))
      .map((origin) => ({ origin, json: readFileSync(join(jobs, origin)) }));
    const { summary, files } = await solveFile({ key, bytes }, { defaults });
    const { version: _, warnings: __, errors, ...figures } = stored;
    expect(JSON.parse(formatSummary(summary))).toMatchObject({
      ...figures,
      errors: errors.map(({ code }) => ({ code })),
    });
    for (const { name, chunks } of files.filter((file) => file.name.endsWith('.csv'))) {
      expect(Buffer.concat([...chunks()]).toString()).toBe(read(name).toString());
    }
  });
});

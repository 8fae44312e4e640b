import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, onTestFinished, test } from 'vitest';
import { builtCommand } from '../support/built.ts';
import { serve } from './serve/served.ts';

const MAIN = await builtCommand();
const MONDAY = 'id,p,d\nold,5,5\n';
const TUESDAY = `${MONDAY}b,2,4\nc,2,4\n`;
const SINCE_MONDAY = { new: 2, now_late: 1 };
let cwd: string;

beforeEach(() => {
  cwd = mkdtempSync(join(tmpdir(), 'moore-replan-'));
  mkdirSync(join(cwd, 'in'));
});
afterEach(() => rmSync(cwd, { recursive: true }));

const write = (path, text) => writeFileSync(join(cwd, path), text);
const moore = (...args) => spawnSync(process.execPath, [MAIN, ...args], { cwd, encoding: 'utf8' });
const summaryIn = (folder) => JSON.parse(readFileSync(join(cwd, folder, 'summary.json'), 'utf8'));

function planned(verb, text, ...flags) {
  write('in/a.csv', text);
  return moore(verb, 'in', '--out', 'out', ...flags);
}

test.each([
  ['solve', 'run', 'solve'],
  ['run', 'solve', 'run'],
])('%s, a bad upload by %s, and %s replan against what --out holds', (first, second, third) => {
  planned(first, MONDAY, '--replan');
  expect(planned(second, 'id,p,d\na,soon,1\n', '--replan').status).toBe(1);
  expect(planned(third, TUESDAY, '--replan').stdout).toContain('Since the previous plan, 1 job is now late.');
  expect(summaryIn('out/a.csv').changes).toMatchObject(SINCE_MONDAY);
  expect(moore('verify', 'in/a.csv', 'out').stdout).toMatch(
    /Confirmed: every change.*Confirmed: that no fewer jobs can turn late.*No fault/s,
  );

  planned(third, TUESDAY);
  expect(
    readdirSync(join(cwd, 'out'), { recursive: true }).filter((path) => /a\.csv.*(changes|previous)/.test(path)),
  ).toEqual([]);
});

test('moore serve takes up the plan that --out holds', async () => {
  planned('solve', MONDAY);
  write('in/_settings.json', '{"replan": true}');
  write('in/a.csv', TUESDAY);
  const served = await serve(cwd, 'in');
  onTestFinished(served.stop);
  await expect.poll(() => served.events[0]?.changes, { timeout: 90_000 }).toMatchObject(SINCE_MONDAY);
});

test.each(['solve', 'run'])('%s --previous takes one result, or a folder of them', (verb) => {
  planned('solve', MONDAY);
  write('tuesday.csv', TUESDAY);
  moore(verb, 'tuesday.csv', '--previous', 'out/a.csv', '--out', 'next');
  expect(summaryIn('next/tuesday.csv')).toMatchObject({ changes: SINCE_MONDAY, previous: { key: 'a.csv' } });

  write('in/a.csv', TUESDAY);
  moore(verb, 'in', 'tuesday.csv', '--previous', 'out', '--out', 'next');
  expect(summaryIn('next/a.csv').changes).toMatchObject(SINCE_MONDAY);
  expect(summaryIn('next/tuesday.csv').warnings).toMatchObject([{ code: 'previous_missing' }]);

  for (const previous of ['nowhere', 'out/a.csv'])
    expect(moore(verb, 'in', 'tuesday.csv', '--previous', previous, '--out', 'next').status).toBe(2);
});

test('a damaged summary is an error if it was named, and otherwise a warning', () => {
  planned('solve', MONDAY);
  write('out/a.csv/summary.json', '{"files": 1');
  expect(moore('solve', 'in', '--previous', 'out').stdout).toMatch(
    /error: The previous plan cannot be read\. .*summary\.json is not a summary/,
  );
  expect(planned('solve', TUESDAY, '--replan')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('planned afresh'),
  });
});

test.each(['test/released/files', 'test/released/files/0.2.0'])(
  'every result in %s serves as a previous plan',
  (released) => {
    cpSync(released, cwd, { recursive: true });
    const summaries = moore('solve', 'jobs', '--previous', 'results', '--json')
      .stdout.trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const replanned = summaries.filter(({ lateJobs }) => lateJobs !== undefined);
    expect(replanned.length).toBeGreaterThan(5);
    for (const { source, changes } of replanned)
      expect([source.key, Math.max(...Object.values(changes))]).toEqual([source.key, 0]);
  },
);

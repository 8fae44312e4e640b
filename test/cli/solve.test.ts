import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

const JOBS = 'id,p,d\na,5,6\nb,4,8\n';

function folderWith(files) {
  const cwd = mkdtempSync(join(tmpdir(), 'moore-solve-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const write = (path, text) => {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  };
  for (const [path, text] of Object.entries(files)) write(path, text);
  const moore = (...args) => spawnSync(process.execPath, [resolve('cli/main.ts'), ...args], { cwd, encoding: 'utf8' });
  return { cwd, write, moore };
}

test('solves a folder with the nearest settings, skips what is no job file, and goes on past a bad one', () => {
  const { moore } = folderWith({
    'in/_settings.json': '{"start": 1}',
    'in/a.csv': JOBS,
    'in/bad.csv': 'p,d\nx,1',
    'in/deep/_settings.json': '{"start": 2}',
    'in/deep/er/c.csv': JOBS,
    'in/.hidden': '',
    'in/~$a.xlsx': '',
  });
  const { status, stdout } = moore('solve', 'in', '--json', '--late-jobs', 'reject');
  const summaries = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(summaries.map((each) => [each.source.key, each.status, each.settings.start, each.settings.lateJobs])).toEqual([
    ['a.csv', 'optimal', 1, 'reject'],
    ['bad.csv', 'invalid', 1, 'reject'],
    ['deep/er/c.csv', 'optimal', 2, 'reject'],
  ]);
  expect(status).toBe(1);
});

test('a second run reads no results as jobs, and leaves no stale schedule', () => {
  const { cwd, write, moore } = folderWith({ 'a.csv': JOBS });
  expect(moore('solve', '.', '--out', 'out').status).toBe(0);
  write('a.csv', 'p,d\n\u001b[2J,1');
  const { stdout } = moore('solve', '.', '--out', 'out');
  expect(readdirSync(join(cwd, 'out'), { recursive: true }).sort()).toEqual([
    'a.csv',
    'a.csv/report.html',
    'a.csv/summary.json',
  ]);
  expect(stdout).toMatch(/a\.csv:2: error in p/);
  expect(stdout).not.toContain('\u001b');
});

test('never writes through a link out of --out', () => {
  const { cwd, moore } = folderWith({ 'a.csv': JOBS, 'out/.keep': '', 'elsewhere/.keep': '' });
  symlinkSync(join(cwd, 'elsewhere'), join(cwd, 'out/a.csv'));
  expect(moore('solve', 'a.csv', '--out', 'out').status).toBe(3);
  expect(existsSync(join(cwd, 'elsewhere/summary.json'))).toBe(false);
});

test.each([
  [['solve', 'missing.csv'], /does not exist/],
  [['solve', 'a.csv', '--unit', 'years'], /unit/],
  [['solve', 'a.csv', '--time-zone', 'Nowhere'], /IANA/],
  [['solve', 'a.csv', 'other/a.csv'], /share a result/],
  [['run', 'a.csv'], /--out/],
])('%j is bad usage', (args, message) => {
  const { status, stderr } = folderWith({ 'a.csv': JOBS, 'other/a.csv': JOBS }).moore(...args);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { WORKED_EXAMPLE } from '../functions/support.ts';
import { builtCommand } from '../support/built.ts';

const MAIN = await builtCommand();
let cwd: string;

beforeEach(() => {
  cwd = mkdtempSync(join(tmpdir(), 'moore-run-'));
});
afterEach(() => rmSync(cwd, { recursive: true }));

function write(files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  }
}

function run(args, env = {}) {
  return spawnSync(process.execPath, [MAIN, 'run', ...args, '--out', 'out'], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
}

test('answers good, bad and nightly files, shows the digest, and ignores the user’s AWS settings', () => {
  write({ 'in/a.csv': WORKED_EXAMPLE, 'in/bad.csv': 'p,d\nx,1\n', 'in/nightly/b.csv': WORKED_EXAMPLE });
  const { status, stdout, stderr } = run(['in'], { AWS_PROFILE: 'missing', AWS_USE_FIPS_ENDPOINT: 'true' });
  expect([status, stderr]).toEqual([1, '']);
  expect(stdout).toMatch(/nightly\/b\.csv +optimal +4 +1 +9 +14/);
  expect(existsSync(join(cwd, /Digest \(3 of 3 files answered, late jobs: 2\): (.*)/.exec(stdout)[1]))).toBe(true);
  const { files } = JSON.parse(readFileSync(join(cwd, 'out/a.csv/summary.json'), 'utf8'));
  expect(readFileSync(join(cwd, 'out/a.csv', files.lateness), 'utf8')).toContain('overload');
});

test('keeps each folder’s settings to itself, applies flags, and replaces an earlier run', () => {
  write({ 'x/a.csv': WORKED_EXAMPLE, 'x/_settings.json': '{"start": 100}', 'y/b.csv': WORKED_EXAMPLE });
  const lateJobs = (...flags) =>
    run(['x', 'y', '--json', ...flags])
      .stdout.trim()
      .split('\n')
      .map((line) => JSON.parse(line).lateJobs);
  expect(lateJobs()).toEqual([4, 1]);
  expect(lateJobs('--start', '0')).toEqual([1, 1]);
  expect(readdirSync(join(cwd, 'out/a.csv/runs'))).toHaveLength(1);
});

test('the latest report has a fixed path, from which its links work, until outputs leaves it out', () => {
  const read = (path) => readFileSync(join(cwd, 'out/a.csv', path), 'utf8');
  for (const id of ['monday', '<a href=""tuesday.csv"">']) {
    write({ 'in/a.csv': `id,p,d\n"${id}",2,1\n` });
    expect(run(['in']).stdout).toContain(join('out', '<file>', 'report.html'));
    const { report, ...others } = JSON.parse(read('summary.json')).files;
    const links = [...read('report.html').matchAll(/href="([^#"]+)"/g)].map(([, path]) => path);
    expect(links.filter((path) => !path.startsWith('data:'))).toEqual(Object.values(others));
    expect(read('report.html').replaceAll(`${dirname(report)}/`, '')).toBe(read(report));
  }
  expect(run(['in', '--outputs', 'schedule']).status).toBe(0);
  const files = readdirSync(join(cwd, 'out/a.csv'), { recursive: true }).filter((path) => path.includes('.'));
  expect(files.map((path) => basename(path)).sort()).toEqual(['schedule.csv', 'summary.json']);
});

test('does not follow a link out of --out, and still writes the rest', () => {
  write({ 'in/a.csv': WORKED_EXAMPLE, 'in/b.csv': WORKED_EXAMPLE, 'elsewhere/keep': '', 'out/keep': '' });
  symlinkSync(join(cwd, 'elsewhere'), join(cwd, 'out/a.csv'));
  expect(run(['in']).status).toBe(3);
  expect(readdirSync(join(cwd, 'elsewhere'))).toEqual(['keep']);
  expect(existsSync(join(cwd, 'out/b.csv/summary.json'))).toBe(true);
});

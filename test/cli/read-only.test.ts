import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { builtCommand } from '../support/built.ts';

const MAIN = await builtCommand();
const cwd = mkdtempSync(join(tmpdir(), 'moore-read-only-'));
chmodSync(cwd, 0o755);
writeFileSync(join(cwd, 'a.csv'), 'p,d\n1,2\n');
writeFileSync(join(cwd, 'secret.csv'), 'p,d\n1,2\n', { mode: 0 });
mkdirSync(join(cwd, 'read-only'), { mode: 0o555 });
mkdirSync(join(cwd, 'closed'), { mode: 0 });
// Root may write anywhere. The command becomes `nobody` only once Node has started, as Node may lie in root's home.
writeFileSync(join(cwd, 'as-user.cjs'), 'if (process.geteuid() === 0) process.setuid(65534);');
afterAll(() => {
  chmodSync(join(cwd, 'closed'), 0o755);
  rmSync(cwd, { recursive: true });
});

const moore = (command) =>
  spawnSync(process.execPath, ['--require', './as-user.cjs', MAIN, ...command.split(' ')], { cwd, encoding: 'utf8' });

test.each([
  ['solve a.csv --out read-only', 'read-only'],
  ['solve a.csv --out read-only/new', 'read-only/new'],
  ['solve a.csv --out closed', 'closed'],
  ['run a.csv --out read-only', 'read-only'],
  ['serve --port 0 --out read-only/new', 'read-only/new'],
  ['page --out read-only/moore.html', 'read-only/moore.html'],
])('%s names the output and the remedy', (command, out) => {
  const { status, stdout, stderr } = moore(command);
  const message = `cannot write to .*${out}.*: you have no permission to write to .*, or choose another --out`;
  expect([status, stderr]).toEqual([3, expect.stringMatching(message)]);
  expect(stdout + stderr).not.toMatch(/\.moore-|Results are in/);
});

test('a job file that cannot be read is not blamed on --out', () => {
  const { status, stderr } = moore('solve secret.csv --out read-only');
  expect([status, stderr]).toEqual([3, expect.stringMatching(/no permission for secret.csv\. .* leave it out\.\n$/)]);
});

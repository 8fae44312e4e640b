import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { builtCommand } from '../support/built.ts';

const MAIN = await builtCommand();
const cwd = mkdtempSync(join(tmpdir(), 'moore-built-'));
afterAll(() => rmSync(cwd, { recursive: true }));

cpSync('examples', join(cwd, 'in'), { recursive: true });
writeFileSync(join(cwd, 'in/latin.csv'), Buffer.from('id,p,d\nMüller,2,1', 'latin1'));
writeFileSync(
  join(cwd, 'in/searched.csv'),
  `p,d,weight\n${Array.from({ length: 2500 }, (_, n) => [1 + (n % 7), 3 * n, 1 + (n % 5)]).join('\n')}`,
);
writeFileSync(join(cwd, 'in/broken.json'), '[{"p": 1,');
writeFileSync(join(cwd, 'in/broken.xlsx'), 'PK\x03\x04');

// solve.test.ts runs the built command's threads, and threads.test.ts those of the sources.
test.each([
  [['solve', 'in', '--json', '--workbook', '--max-lateness', '1000000']],
  [['solve', 'missing.csv']],
  [['solve', '--help']],
  [['--version']],
  [['page']],
])('the built command answers %j as the sources do', (args) => {
  const [built, source] = [MAIN, resolve('cli/main.ts')].map((main) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [main, ...args], { cwd, encoding: 'utf8' });
    return { status, stdout, stderr };
  });
  expect(built.stdout + built.stderr).not.toBe('');
  expect(built).toEqual(source);
});

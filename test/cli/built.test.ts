import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { build } from '../../scripts/build/parts.ts';

const cwd = mkdtempSync(join(tmpdir(), 'moore-built-'));
afterAll(() => rmSync(cwd, { recursive: true }));
await build(join(cwd, 'dist'), ['cli']);

cpSync('examples', join(cwd, 'in'), { recursive: true });
writeFileSync(join(cwd, 'in/latin.csv'), Buffer.from('id,p,d\nMüller,2,1', 'latin1'));
writeFileSync(
  join(cwd, 'in/searched.csv'),
  `p,d,weight\n${Array.from({ length: 2500 }, (_, n) => [1 + (n % 7), 3 * n, 1 + (n % 5)]).join('\n')}`,
);
writeFileSync(join(cwd, 'in/broken.json'), '[{"p": 1,');
writeFileSync(join(cwd, 'in/broken.xlsx'), 'PK\x03\x04');
writeFileSync(join(cwd, 'large.csv'), `p,d,part\n${`1,9000,${'x'.repeat(500)}\n`.repeat(15_000)}`);
mkdirSync(join(cwd, 'many'));
for (let n = 0; n < 600; n++) writeFileSync(join(cwd, `many/${n}.csv`), `p,d\n${n},300`);

test.each([
  [['solve', 'in', '--json', '--workbook', '--max-lateness', '1000000']],
  [['solve', 'many', '--json', '--threads', '2']],
  [['solve', 'many', '--json', '--threads', '2', '--out', 'out']],
  [['solve', 'large.csv', '--json', '--threads', '2', '--out', 'out']],
  [['solve', 'missing.csv']],
  [['solve', '--help']],
  [['--version']],
  [['page']],
])('the built command answers %j as the sources do', (args) => {
  const [built, source] = [join(cwd, 'dist/cli/main.js'), resolve('cli/main.ts')].map((main) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [main, ...args], { cwd, encoding: 'utf8' });
    return { status, stdout, stderr };
  });
  expect(built.stdout + built.stderr).not.toBe('');
  expect(built).toEqual(source);
});

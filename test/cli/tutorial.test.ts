import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { builtCommand } from '../support/built.ts';

const MAIN = await builtCommand();
const page = readFileSync('docs/tutorial.md', 'utf8');
const steps = [...page.matchAll(/```sh\nnpx moore (.*)\n```\n\n```text\n([^`]*)\n```/g)].map(([, command, shown]) => [
  command,
  shown,
]);

test('the tutorial shows its files as they are', () => {
  for (const name of ['week.csv', 'settings.json', 'tuesday/week.csv'])
    expect(page).toContain(readFileSync(`docs/tutorial/${name}`, 'utf8'));
  expect(steps).toHaveLength(4);
});

test('each command prints what the tutorial shows', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'moore-tutorial-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  cpSync('docs/tutorial', join(cwd, 'docs/tutorial'), { recursive: true });
  for (const [command, shown] of steps) {
    const { stdout } = spawnSync(process.execPath, [MAIN, ...command.split(' ')], { cwd, encoding: 'utf8' });
    for (const paragraph of shown.split('\n\n')) expect(stdout).toContain(paragraph);
  }
});

import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { build } from '../../scripts/build/parts.ts';

const here = (name) => join(import.meta.dirname, name);

test('a program for the release compiles and runs against the built library', async () => {
  const cwd = mkdtempSync(join(tmpdir(), 'moore-released-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const installed = join(cwd, 'node_modules/moore-scheduler');
  mkdirSync(installed, { recursive: true });
  copyFileSync('package.json', join(installed, 'package.json'));
  await build(join(installed, 'dist'), ['library']);
  for (const name of ['@types', 'zod']) symlinkSync(resolve('node_modules', name), join(cwd, 'node_modules', name));
  copyFileSync(here('program.mts'), join(cwd, 'program.mts'));

  const flags = '--strict --skipLibCheck --target es2022 --module nodenext --types node program.mts'.split(' ');
  for (const args of [[resolve('node_modules/typescript/bin/tsc'), ...flags], ['program.mjs']]) {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
    expect([status, stdout + stderr]).toEqual([0, '']);
  }
});

test('every released flag is still in the report of the public API', () => {
  const lines = (path) => readFileSync(path, 'utf8').trim().split('\n');
  expect(lines('api/commands.txt')).toEqual(expect.arrayContaining(lines(here('flags.txt'))));
});

import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { serve } from '../cli/serve/served.ts';
import { built } from '../support/built.ts';

const PARTS = ['library', 'client', 'cdk', 'handlers'];
const PROGRAMS = ['program.mts', '0.2.0/library.mts', '0.2.0/client.mts', '0.2.0/construct.mts'];
const SUCCESS = { exit: 0, output: '' };

const here = (name) => join(import.meta.dirname, name);
const cwd = mkdtempSync(join(tmpdir(), 'moore-released-'));
let compiled: unknown;

const node = (...args) =>
  new Promise((ended) => {
    execFile(process.execPath, args, { cwd }, (error, stdout, stderr) =>
      ended({ exit: error ? error.code : 0, output: stdout + stderr }),
    );
  });

beforeAll(async () => {
  const installed = join(cwd, 'node_modules/moore-scheduler');
  mkdirSync(installed, { recursive: true });
  cpSync('package.json', join(installed, 'package.json'));
  const dist = await built(...PARTS);
  for (const part of PARTS) cpSync(join(dist, part), join(installed, 'dist', part), { recursive: true });
  for (const name of ['@types', 'zod', 'aws-cdk-lib', 'constructs'])
    symlinkSync(resolve('node_modules', name), join(cwd, 'node_modules', name));
  for (const name of PROGRAMS) cpSync(here(name), join(cwd, name));
  const flags = '--strict --skipLibCheck --target es2022 --module nodenext --types node'.split(' ');
  compiled = await node(resolve('node_modules/typescript/bin/tsc'), ...flags, ...PROGRAMS);
});
afterAll(() => rmSync(cwd, { recursive: true }));

test('the programs for each release compile against the built package', () => {
  expect(compiled).toEqual(SUCCESS);
});

test.each(['program.mjs', '0.2.0/library.mjs', '0.2.0/construct.mjs'])('%s passes', async (program) => {
  expect(await node(program)).toEqual(SUCCESS);
});

test('0.2.0/client.mjs passes against the local stack', async () => {
  const served = await serve(cwd);
  onTestFinished(() => served.stop());
  expect(await node('0.2.0/client.mjs', served.endpoint)).toEqual(SUCCESS);
});

test.each(['flags.txt', '0.2.0/flags.txt'])('every flag of %s is still in the report of the public API', (name) => {
  const lines = (path) => readFileSync(path, 'utf8').trim().split('\n');
  expect(lines('api/commands.txt')).toEqual(expect.arrayContaining(lines(here(name))));
});

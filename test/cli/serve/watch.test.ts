import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { FolderWatch } from '../../../cli/serve/watch.ts';
import { listStatuses } from '../../../functions/store/status.ts';
import { startStack, WORKED_EXAMPLE } from '../../functions/support.ts';

let stack: Awaited<ReturnType<typeof startStack>>;
let folder: string;
let watch: FolderWatch;

beforeEach(async () => {
  stack = await startStack();
  folder = mkdtempSync(join(tmpdir(), 'moore-watch-'));
  watch = new FolderWatch(stack, folder, undefined);
});
afterEach(() => {
  rmSync(folder, { recursive: true });
  return stack.close();
});

/** Looks so many times, solves, and gives each file's late and total jobs. */
async function after(looks) {
  for (let look = 0; look < looks; look++) await watch.look();
  await stack.drain();
  const files = await Array.fromAsync(listStatuses(stack));
  return files.map(({ key, summary }) => `${key} ${summary.lateJobs}/${summary.jobs} revision ${summary.run.revision}`);
}

test('a file is sent once it has stopped growing, and an unfinished download never', async () => {
  expect(await after(1)).toEqual([]);
  writeFileSync(join(folder, 'b.csv.crdownload'), WORKED_EXAMPLE);
  for (const line of WORKED_EXAMPLE.split(/(?<=\n)/)) {
    appendFileSync(join(folder, 'a.csv'), line);
    expect(await after(3)).toEqual([]);
  }
  expect(await after(9)).toEqual(['a.csv 1/4 revision 1']);
  rmSync(join(folder, 'a.csv'));
  expect(await after(4)).toEqual([]);
});

test('a job file waits for settings that are being saved, and is solved again when they change or go', async () => {
  writeFileSync(join(folder, 'a.csv'), WORKED_EXAMPLE);
  await after(2);
  writeFileSync(join(folder, '_settings.json'), '{"start":100}');
  expect([await after(3), await after(1)]).toEqual([[], ['a.csv 4/4 revision 1']]);
  writeFileSync(join(folder, '_settings.json'), '{"start":0}');
  expect(await after(4)).toEqual(['a.csv 1/4 revision 2']);
  rmSync(join(folder, '_settings.json'));
  expect(await after(4)).toEqual(['a.csv 1/4 revision 3']);
});

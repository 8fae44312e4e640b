// The command's own tests would pass even if every thread failed, as the main one then does the work.
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { LargeFileWorker } from '../../cli/solve/threads/large-file.ts';
import { startThread } from '../../cli/solve/threads/start.ts';
import { WriteQueue } from '../../cli/solve/threads/write-queue.ts';
import { MIB } from '../../shared/model/size-limits.ts';
import { solveSource } from '../../shared/solve-file.ts';
import { asCsv, hardJobs } from '../shared/hard-jobs.ts';

const GIB = 1024 * MIB;

function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'moore-threads-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

function solved(key, count, options) {
  const rows = Array.from({ length: count }, (_, n) => `J${n},${1 + (n % 7)},${(n * 7919) % (2 * count)}`);
  return solveSource({ key, bytes: Buffer.from(['id,p,d', ...rows].join('\n')) }, options);
}

function expectWritten(folder, files) {
  for (const { name, chunks } of files) {
    expect(readFileSync(join(folder, name), 'utf8'), name).toBe(Buffer.concat([...chunks()]).toString());
  }
}

/** Holds the main thread in its first file until the other has reached `last`, and notes the files it takes. */
async function writeOnTwoThreads(folder, last, asSent = (result) => result) {
  const worker = await LargeFileWorker.ifWorthIt(8 * MIB, GIB);
  onTestFinished(() => worker.end());
  const result = await solved('a.csv', 20_000, { allocate: worker.allocate });
  const onMainThread = [];
  const watched = result.files.map(({ name, chunks }) => ({
    name,
    chunks(allocate) {
      onMainThread.push(name);
      for (const stopAt = Date.now() + 60_000; !existsSync(join(folder, last)) && Date.now() < stopAt; );
      return chunks(allocate);
    },
  }));
  await worker.writerOf(asSent(result))(folder, watched);
  expectWritten(folder, result.files);
  return { onMainThread, plan: result.plan };
}

test('a large file’s worker shares the plan’s memory, and writes the files that the main thread does not get to', async () => {
  const { onMainThread, plan } = await writeOnTwoThreads(newFolder(), 'report.html');
  expect(onMainThread.length).toBeLessThan(2);
  for (const column of [plan.jobs.ids.bytes, plan.jobs.due, plan.operations.start, plan.lateJobs.job])
    expect(column.buffer).toBeInstanceOf(SharedArrayBuffer);
});

test('what a large file’s worker fails at, the main thread writes', async () => {
  const withoutFileNames = (result) => ({ ...result, summary: { ...result.summary, files: undefined } });
  const { onMainThread } = await writeOnTwoThreads(newFolder(), '.', withoutFileNames);
  expect(onMainThread.toSorted()).toEqual(['frontier.csv', 'lateness.csv', 'report.html', 'schedule.csv']);
});

test('a small file, or one that barely fits, gets no worker', async () => {
  expect(await LargeFileWorker.ifWorthIt(MIB, GIB)).toBeUndefined();
  expect(await LargeFileWorker.ifWorthIt(100 * MIB, GIB)).toBeUndefined();
});

test('a writer thread writes small results, tells of each fault, and leaves large ones', async () => {
  const out = newFolder();
  writeFileSync(join(out, '7.csv'), 'in the way');
  const queue = new WriteQueue(startThread('writer', out));
  const results = await Promise.all(Array.from({ length: 130 }, (_, n) => solved(`${n}.csv`, 100)));
  const faults = [];
  for (const result of results) expect(await queue.take(result, (fault) => faults.push(fault))).toBe(true);
  expect(await queue.take(await solved('large.csv', 5000), () => undefined)).toBe(false);
  await queue.end();
  expect(faults).toEqual(results.map((_, n) => (n === 7 ? expect.stringContaining('is a file') : undefined)));
  for (const { summary, files } of results.toSpliced(7, 1)) expectWritten(join(out, summary.source.key), files);
});

test('nothing counts as written by a writer thread that has stopped', async () => {
  const out = newFolder();
  const thread = startThread('writer', out);
  const queue = new WriteQueue(thread);
  const result = await solved('a.csv', 10);
  const told = [];
  expect(await queue.take(result, (fault) => told.push(fault))).toBe(true);
  await thread.terminate();
  expect(await queue.take(result, (fault) => told.push(fault))).toBe(false);
  await queue.end();
  expect([told, readdirSync(out)]).toEqual([[], []]);
});

test('a helper neither writes nor reports a file that its share of memory or time cut short', async () => {
  const [root, out] = [newFolder(), newFolder()];
  const texts = { 'large.csv': `p,d\n${'1,2\n'.repeat(MIB)}`, 'hard.csv': asCsv(hardJobs()), 'small.csv': 'p,d\n1,2' };
  const files = Object.entries(texts).map(([key, text]) => {
    writeFileSync(join(root, key), text);
    return { key, path: join(root, key), root };
  });
  const batch = { out, settings: [], now: new Date(), memoryBytes: 6 * MIB, isJson: false };
  const helper = startThread('helper', { batch, files, next: new Int32Array(new SharedArrayBuffer(4)) });
  const reported = [];
  helper.on('message', (reports) => reported.push(...reports.map(([index]) => files[index].key)));
  await once(helper, 'exit');
  expect([reported, readdirSync(out)]).toEqual([['small.csv'], ['small.csv']]);
});

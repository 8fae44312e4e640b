import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs, { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { commitResult } from '../../cli/output/commit.ts';
import { newStagingPath } from '../../cli/output/staging.ts';
import { writeResult } from '../../cli/result-folder.ts';

const RUN = 'runs/1-0123456789ab/';
const LATER_RUN = 'runs/2-0123456789ab/';
const NAMES = ['schedule.csv', 'lateness.csv', 'report.html'];
let out: string;
let folder: string;

beforeEach(() => {
  out = mkdtempSync(join(tmpdir(), 'moore-results-'));
  folder = join(out, 'a.csv');
});
afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
  rmSync(out, { recursive: true });
});

/** Commits a result whose every file holds `text`. With a `run`, it is laid out as `run`, `fetch` and `serve` do. */
function commit(text, run = '', halfway = async () => {}) {
  const paths = NAMES.map((name) => run + name);
  const copies = run ? ['report.html'] : [];
  async function write(staging) {
    mkdirSync(join(staging, run), { recursive: true });
    for (const [index, path] of [...paths, ...copies].entries()) {
      if (index === 1) await halfway();
      writeFileSync(join(staging, path), text);
    }
    return true;
  }
  const summaryText = JSON.stringify({ text, paths });
  return commitResult(folder, { summaryText, paths, copies, keepsEarlierRuns: false, write });
}

/** The text of the folder's result, after checking that all its files agree. Undefined if there is no summary. */
function committed() {
  if (!existsSync(join(folder, 'summary.json'))) return undefined;
  const { text, paths } = JSON.parse(readFileSync(join(folder, 'summary.json'), 'utf8'));
  for (const path of paths) expect(readFileSync(join(folder, path), 'utf8'), path).toBe(text);
  const unnamed = readdirSync(folder).filter((name) => NAMES.includes(name) && !paths.includes(name));
  expect(unnamed).toEqual(paths[0].startsWith('runs/') ? ['report.html'] : []);
  return text;
}

const hidden = () => readdirSync(out, { recursive: true }).filter((path) => path.includes('.moore-'));

function spyOnFs(name, implementation) {
  const real = fs[name];
  vi.spyOn(fs, name).mockImplementation((...args) => implementation(real, ...args));
  syncBuiltinESMExports();
}

function writeNotes() {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'notes.txt'), 'Mine');
}

describe.each([
  ['solve', 'solve', '', ''],
  ['solve', 'run', '', RUN],
  ['run', 'solve', RUN, ''],
  ['run', 'run', RUN, LATER_RUN],
])('%s and then %s', (_, __, first, second) => {
  test.each(['a new', 'an existing'])('overlap in %s folder, and the later commit stays whole', async (kind) => {
    if (kind !== 'a new') writeNotes();
    await commit('slow', first, async () => {
      await commit('quick', second);
      expect(committed()).toBe('quick');
    });
    expect([committed(), hidden()]).toEqual(['slow', []]);
    expect(existsSync(join(folder, 'notes.txt'))).toBe(kind !== 'a new');
  });

  test('no step of the commit leaves a summary beside another result’s files', async () => {
    await commit('old', first);
    const seen = new Set();
    spyOnFs('renameSync', (rename, from, to) => {
      rename(from, to);
      seen.add(committed());
    });
    await commit('new', second);
    expect([...seen]).toEqual(first && second ? ['old', 'new'] : ['old', undefined, 'new']);
  });
});

test('a writer waits for the lock, and takes over one that is held too long', async () => {
  await commit('old');
  const lock = newStagingPath(folder, 'lock');
  mkdirSync(lock);
  const seen = [];
  // Each reading of the clock is 2 s after the last.
  vi.spyOn(performance, 'now').mockImplementation(() => 2000 * seen.push(committed()));
  await commit('new');
  expect(seen.length).toBeGreaterThan(5);
  expect([new Set(seen), committed(), hidden()]).toEqual([new Set(['old']), 'new', []]);
});

test.each([2, 3, 5, 6, 8, 9])(
  'a writer that loses its lock before rename %i fails, and changes nothing',
  async (step) => {
    await commit('old');
    const listing = () => readdirSync(folder).filter((name) => !name.startsWith('.'));
    let [renames, lock, before] = [0, '', []];
    spyOnFs('renameSync', (rename, from, to) => {
      lock ||= to;
      if (++renames === step) {
        rmSync(lock, { recursive: true });
        for (const name of [...NAMES, 'summary.json']) writeFileSync(join(folder, name), 'theirs');
        before = listing();
      }
      rename(from, to);
    });
    await expect(commit('new')).rejects.toThrow(`cannot write to ${folder}`);
    expect(before.map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual(Array(4).fill('theirs'));
  },
);

/** The arguments for a Node process that runs `code` with `write(text)`, which writes a result as `solve` does. */
function writerProcess(code) {
  const program = `
    import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    import { writeResult } from ${JSON.stringify(resolve('cli/result-folder.ts'))};
    const paths = ${JSON.stringify(NAMES)};
    const write = (text) => writeResult(${JSON.stringify(folder)}, JSON.stringify({ text, paths }),
      paths.map((name) => ({ name, chunks: () => [Buffer.from(text)] })));
    ${code}`;
  return ['--input-type=module', '--eval', program];
}

test.each([
  ['before its first result is in place', false, 1, undefined],
  ['before it takes the lock', true, 1, 'old'],
  ['while it holds the lock', true, 7, undefined],
])('after a writer is killed %s, the next tidies up without waiting', async (_, hasOld, step, left) => {
  const dying = `if (${hasOld}) await write('old');
    const { renameSync } = fs;
    let count = 0;
    fs.renameSync = (...args) => (++count === ${step} ? process.kill(process.pid, 'SIGKILL') : renameSync(...args));
    syncBuiltinESMExports();
    await write('killed');`;
  expect(spawnSync(process.execPath, writerProcess(dying)).signal).toBe('SIGKILL');
  expect([committed(), hidden().length > 0]).toEqual([left, true]);
  // With the clock stopped, no lock grows stale.
  vi.spyOn(performance, 'now').mockReturnValue(0);
  await commit('next');
  expect([committed(), hidden()]).toEqual(['next', []]);
});

test('another computer’s staging folder is removed only when it is old', async () => {
  const [fresh, old] = ['.moore-elsewhere-1-a.staging', '.moore-elsewhere-1-b.staging'];
  for (const name of [fresh, old]) mkdirSync(join(out, name));
  fs.utimesSync(join(out, old), 0, 0);
  await commit('new');
  expect(hidden()).toEqual([fresh]);
});

test('processes that write one folder at once all succeed, and leave one whole result', async () => {
  const children = ['a', 'b', 'c'].map((name) => {
    const code = `console.log('ready');
      await new Promise((go) => process.stdin.on('end', go).resume());
      for (let n = 0; n < 40; n++) await write('${name}' + n);`;
    const child = spawn(process.execPath, writerProcess(code), { stdio: ['pipe', 'pipe', 'inherit'] });
    onTestFinished(() => void child.kill());
    return child;
  });
  const exits = children.map(async (child) => (await once(child, 'exit'))[0]);
  await Promise.all(children.map(({ stdout }) => once(stdout, 'data')));
  for (const { stdin } of children) stdin.end();
  expect(await Promise.all(exits)).toEqual([0, 0, 0]);
  expect([committed(), hidden()]).toEqual([expect.stringMatching(/^[abc]39$/), []]);
});

test('a folder with a result file’s name belongs to a nested key, and is never removed', async () => {
  const nested = join(folder, 'summary.json/summary.json');
  mkdirSync(dirname(nested), { recursive: true });
  writeFileSync(nested, 'nested');
  await expect(commit('new')).rejects.toThrow(`${dirname(nested)} is a folder, where a file is needed`);
  expect(readFileSync(nested, 'utf8')).toBe('nested');
});

test.each([
  ['mkdirSync', 'EROFS', 'its disk is read-only. Choose another --out.'],
  ['writeFileSync', 'ENOSPC', 'the disk is full. Make room, or choose another --out.'],
  ['writeFileSync', 'EIO', 'EIO. Check the disk, or choose another --out.'],
])('if %s fails with %s, the message names the folder, and the old result stays', async (call, code, reason) => {
  await commit('old');
  spyOnFs(call, (_, path) => {
    throw Object.assign(new Error(code), { code }, call === 'mkdirSync' ? { path } : { syscall: 'write' });
  });
  const files = [{ name: 'report.html', chunks: () => [Buffer.from('new')] }];
  await expect(writeResult(folder, '{}', files)).rejects.toThrow(`cannot write to ${folder}: ${reason}`);
  expect([committed(), hidden()]).toEqual(['old', []]);
});

test('a failed download is not blamed on the folder', async () => {
  const reset = Object.assign(new Error('write ECONNRESET'), { code: 'ECONNRESET', syscall: 'write' });
  await expect(commit('new', RUN, () => Promise.reject(reset))).rejects.toBe(reset);
  expect(readdirSync(out)).toEqual([]);
});

import { spawn, spawnSync } from 'node:child_process';
import { hash } from 'node:crypto';
import { once } from 'node:events';
import {
  existsSync,
  globSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { asCsv, hardJobs } from '../shared/hard-jobs.ts';
import { builtCommand } from '../support/built.ts';

const MAIN = await builtCommand();
const JOBS = 'id,p,d\na,5,6\nb,4,8\n';

function folderWith(files) {
  const cwd = mkdtempSync(join(tmpdir(), 'moore-solve-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const write = (path, text) => {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  };
  for (const [path, text] of Object.entries(files)) write(path, text);
  const moore = (...args) => spawnSync(process.execPath, [MAIN, ...args], { cwd, encoding: 'utf8', maxBuffer: 1e8 });
  const shell = (script) =>
    spawnSync('bash', ['-c', script], {
      cwd,
      encoding: 'utf8',
      env: { ...process.env, MOORE: `${process.execPath} ${MAIN}` },
    });
  return { cwd, write, moore, shell };
}

test('solves a folder with the nearest settings, skips what is no job file, and goes on past a bad one', () => {
  const { moore } = folderWith({
    'in/_settings.json': '{"start": 1}',
    'in/a.csv': JOBS,
    'in/bad.csv': 'p,d\nx,1',
    'in/deep/_settings.json': '{"start": 2}',
    'in/deep/er/c.csv': JOBS,
    'in/.hidden': '',
    'in/~$a.xlsx': '',
  });
  const { status, stdout } = moore('solve', 'in', '--json', '--late-jobs', 'reject');
  const summaries = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(summaries.map((each) => [each.source.key, each.status, each.settings.start, each.settings.lateJobs])).toEqual([
    ['a.csv', 'optimal', 1, 'reject'],
    ['bad.csv', 'invalid', 1, 'reject'],
    ['deep/er/c.csv', 'optimal', 2, 'reject'],
  ]);
  expect(status).toBe(1);
});

test('a second run reads no results as jobs, and leaves no stale schedule', () => {
  const { cwd, write, moore } = folderWith({ 'a.csv': JOBS });
  expect(moore('solve', '.', '--out', 'out').status).toBe(0);
  write('a.csv', 'p,d\n\u001b[2J,1');
  const { stdout } = moore('solve', '.', '--out', 'out');
  expect(readdirSync(join(cwd, 'out'), { recursive: true }).sort()).toEqual([
    'a.csv',
    'a.csv/report.html',
    'a.csv/summary.json',
  ]);
  expect(stdout).toMatch(/a\.csv:2: error in p/);
  expect(stdout).not.toContain('\u001b');
});

test('never writes through a link out of --out', () => {
  const { cwd, moore } = folderWith({ 'a.csv': JOBS, 'out/.keep': '', 'elsewhere/.keep': '' });
  symlinkSync(join(cwd, 'elsewhere'), join(cwd, 'out/a.csv'));
  expect(moore('solve', 'a.csv', '--out', 'out').status).toBe(3);
  expect(existsSync(join(cwd, 'elsewhere/summary.json'))).toBe(false);
});

test.each([
  [['solve', 'missing.csv'], /does not exist/],
  [['solve', 'a.csv', '--unit', 'years'], /unit/],
  [['solve', 'a.csv', '--time-zone', 'Nowhere'], /IANA/],
  [['solve', 'a.csv', 'other/a.csv'], /share a result/],
  [['run', 'a.csv'], /--out/],
  [['solve', 'a.csv', '--out', '.'], /cannot go beside it/],
  [['run', '-', '--out', 'out'], /standard input/],
])('%j is bad usage', (args, message) => {
  const { status, stderr } = folderWith({ 'a.csv': JOBS, 'other/a.csv': JOBS }).moore(...args);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test('solve and run share a folder without leaving each other’s files, and keep the user’s', () => {
  const { cwd, write, moore } = folderWith({ 'a.csv': JOBS, 'out/a.csv/notes.txt': 'Mine' });
  const listing = () => readdirSync(join(cwd, 'out/a.csv')).sort();
  moore('solve', 'a.csv', '--out', 'out', '--workbook');
  write('a.csv', `${JOBS}c,1,9\n`);
  moore('run', 'a.csv', '--out', 'out');
  expect(listing()).toEqual(['notes.txt', 'report.html', 'runs', 'summary.json']);
  moore('solve', 'a.csv', '--out', 'out');
  expect(listing()).toEqual([
    'frontier.csv',
    'lateness.csv',
    'notes.txt',
    'report.html',
    'schedule.csv',
    'summary.json',
  ]);
});

test('for one file it shows the reading, the late jobs by name and what would help', () => {
  const { moore } = folderWith({
    'a.csv': 'Order,Duration (h),Due date,Customer\nRush,2,2001-01-01,Acme\nCalm,900,2999-01-01,Acme\n',
  });
  const { stdout } = moore('solve', 'a.csv');
  expect(stdout).toMatch(/Duration \(h\) +processing_time\n/);
  expect(stdout).toContain('Only carried along: Customer.');
  expect(stdout).toMatch(/Work starts now, .* in UTC\. If not, set --start or --time-zone\./);
  expect(stdout).toMatch(/Late job .*\nRush /);
  expect(moore('solve', 'a.csv', '--start', '2001-01-02').stdout).toMatch(/--late-jobs soonest .* 99% less/);
});

test('a looping link, a dangling one and a name in Latin-1 cost no other file its result', () => {
  const { cwd, moore, shell } = folderWith({ 'in/a.csv': JOBS });
  symlinkSync('loop', join(cwd, 'in/loop'));
  symlinkSync('nowhere', join(cwd, 'in/gone.csv'));
  symlinkSync('.', join(cwd, 'in/again'));
  writeFileSync(Buffer.from(join(cwd, 'in/Müller.csv'), 'latin1'), JOBS);
  const { status, stderr } = moore('solve', 'in', '--out', 'out');
  expect([status, readdirSync(join(cwd, 'out')).sort()]).toEqual([3, ['Müller.csv', 'a.csv']]);
  expect(stderr).toMatch(/^gone.csv: .*link to nothing.*\nloop: .*circle/);
  expect(JSON.parse(shell('$MOORE solve in/M*.csv --json').stdout).source.key).toBe('Müller.csv');
});

test('reads standard input, and --json holds nothing that steers a terminal', () => {
  const { shell } = folderWith({ 'a.csv': 'p,d,x\u009b\u202e\n1,2,3' });
  const { stdout } = shell('$MOORE solve - --json <a.csv');
  expect(stdout).toMatch(/^[ -~]+\n$/);
  expect(JSON.parse(stdout)).toMatchObject({ source: { key: 'stdin' }, carriedColumns: ['x\u009b\u202e'] });
});

test.runIf(existsSync('/dev/full'))(
  'a full standard output is a fault in plain words, and the results are written',
  () => {
    const { cwd, shell } = folderWith({ 'a.csv': JOBS });
    const { status, stderr } = shell('$MOORE solve a.csv --out out >/dev/full');
    expect([status, stderr]).toEqual([3, expect.stringMatching(/^moore: the output .* the disk is full[^\n]*\n$/)]);
    expect(existsSync(join(cwd, 'out/a.csv/summary.json'))).toBe(true);
  },
);

test('Ctrl-C in a search writes the best schedule so far', async () => {
  const { cwd, write } = folderWith({ 'a.csv': asCsv(hardJobs()), 'b.csv': JOBS });
  // Tells the test when the command begins to listen, which no amount of waiting could.
  write(
    'tell.cjs',
    "process.on('newListener', (name) => name === 'SIGINT' && setImmediate(() => console.log('searching')));",
  );
  const args = ['--require', './tell.cjs', MAIN, 'solve', 'a.csv', 'b.csv', '--out', 'out', '--time-limit', '1e6'];
  const child = spawn(process.execPath, args, { cwd });
  onTestFinished(() => child.kill('SIGKILL'));
  child.stdout.once('data', () => child.kill('SIGINT'));
  expect(await once(child, 'exit')).toEqual([130, null]);
  expect(JSON.parse(readFileSync(join(cwd, 'out/a.csv/summary.json'), 'utf8'))).toMatchObject({
    status: 'feasible',
    jobs: 400,
  });
});

/** All that the command says and writes. */
function outcomeOn(threads, { cwd, moore }) {
  const { status, stdout, stderr } = moore('solve', 'in', '--out', 'out', '--json', '--threads', `${threads}`);
  const digestOf = (path) => `${path} ${hash('sha1', readFileSync(join(cwd, path)))}`;
  const files = globSync('out/**/*.csv/*', { cwd }).sort();
  const outcome = { status, stdout, stderr, files: files.map(digestOf) };
  for (const folder of new Set(files.map(dirname))) rmSync(join(cwd, folder), { recursive: true });
  return outcome;
}

// A writer thread starts from 150 files, and a helper from 500. A search makes the writer give way to a helper.
test.each([
  ['some need a search', 510, [2, 3], { 'in/3/_settings.json': '{"maxLateness": 2}' }],
  ['none does', 170, [2], { 'in/3/large.csv': `${JOBS}${'c,1,500\n'.repeat(3000)}` }],
])('many files give the same bytes and the same output on any number of threads, if %s', (_, length, threads, more) => {
  const files = Array.from({ length }, (_, n) => [
    `in/${n % 7}/${n}.csv`,
    n % 50 ? `${JOBS}c,${n % 9},${n % 13}\n` : 'p,d\nx,1',
  ]);
  const folder = folderWith({ ...Object.fromEntries(files), ...more, 'out/1/8.csv': 'in the way' });
  symlinkSync('nowhere', join(folder.cwd, 'in/gone.csv'));
  const one = outcomeOn(1, folder);
  expect(one).toMatchObject({ status: 3, stderr: expect.stringMatching(/^1\/8.csv: .* is a file.*\ngone.csv: /) });
  expect(one.files.length).toBeGreaterThan(4.75 * length);
  for (const count of threads) expect(outcomeOn(count, folder)).toEqual(one);
});

/** Just over the 6 MB from which a file gets a second thread. */
const largeFile = (rowOf) => Array.from({ length: 20_000 }, (_, n) => `${rowOf(n)},${'Öl'.repeat(105)}\n`).join('');

test.each([
  ['numbers', `id,p,d,part\n${largeFile((n) => [`J${n}`, 1 + ((n * 31) % 97), (n * 7919) % 700_001])}`, {}],
  [
    'dates, shifts and machines',
    `id,minutes,due,machine,part\n${largeFile((n) => [`J${n}`, n % 3, `2027-03-1${n % 10}`, `M${n % 4}`])}`,
    { start: '2027-03-01T06:00', timeZone: 'Europe/Berlin', calendar: { weekly: { mon: ['06:00-22:00'] } } },
  ],
])('one large file of %s gives the same bytes on one thread as on two', (_, text, settings) => {
  const folder = folderWith({ 'in/a.csv': text, 'in/_settings.json': JSON.stringify(settings) });
  const one = outcomeOn(1, folder);
  expect([one.status, one.files.length]).toEqual([0, 5]);
  expect(outcomeOn(2, folder)).toEqual(one);
});

test('of many files it gives the totals, and one line of advice for all', () => {
  const files = Array.from({ length: 45 }, (_, n) => [`in/${n}.csv`, 'p,d\n5,1\n1,90\n80,95\n']);
  const { stdout } = folderWith({ ...Object.fromEntries(files), 'in/bad.csv': 'p,d\nx,1' }).moore('solve', 'in');
  expect(stdout).toContain(
    'Showing 40 of 46 files; --json lists them all. 1 file without a schedule. Late in the others: 45 of 135 jobs.',
  );
  expect(stdout.match(/.*--late-jobs soonest.*/g)).toEqual([expect.stringContaining('the delays of 45 files')]);
});

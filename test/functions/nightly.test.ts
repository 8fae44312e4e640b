import { DeleteObjectCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import { SendMessageCommand } from '@aws-sdk/client-sqs';
import { parse } from 'csv-parse/sync';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { lambdaContext } from '../../cli/embedded/context.ts';
import { runNight, stepInvoker } from '../../cli/embedded/night.ts';
import { mergeStep, nextMerge } from '../../functions/digest/merge.ts';
import { writeLines } from '../../functions/nightly/lines.ts';
import { WorkFolder } from '../../functions/nightly/work.ts';
import { mapConcurrently } from '../../functions/runtime/concurrency.ts';
import { recordDeadLetter } from '../../functions/store/dead-letters.ts';
import { fileStatus } from '../../functions/store/status.ts';
import { listStep } from '../../functions/sweep/list.ts';
import { withObstacles } from './obstacles.ts';
import {
  digestOf,
  drain,
  night,
  resultBytes,
  resultKeys,
  startStack,
  subscribe,
  takeAll,
  tonight,
  upload,
  WORKED_EXAMPLE,
} from './support.ts';

const measure = vi.fn();
const statuses = ({ files }) => Object.fromEntries(files.map(({ key, status }) => [key, status]));
const summaryOf = async (key) => (await fileStatus(stack, key)).summary;
const ask = (message) =>
  stack.sqs.send(
    new SendMessageCommand({ QueueUrl: stack.config.lightQueueUrl, MessageBody: JSON.stringify(message) }),
  );
let stack: Awaited<ReturnType<typeof startStack>>;
let obstacles: Map<string, string>;

beforeEach(async () => {
  measure.mockClear();
  const plain = await startStack({ telemetry: { measure } });
  stack = { ...plain, s3: withObstacles(plain.s3) };
  ({ obstacles } = stack.s3);
});
afterEach(() => stack.close());

async function solved(...keys) {
  for (const key of keys) await upload(stack, key, WORKED_EXAMPLE);
  await drain(stack);
}

function spyOn(client) {
  const send = vi.spyOn(client, 'send');
  return (name) => send.mock.calls.filter(([call]) => call.constructor.name === name).map(([call]) => call.input);
}

test('a dated file under nightly/ is planned from the start of the run, and others from their upload', async () => {
  const inHours = (hours) => new Date(Date.now() + hours * 3_600_000).toISOString().replace(/\.\d+/, '');
  for (const key of ['nightly/a.csv', 'lost.csv']) await upload(stack, key, `id,p,due\na,1h,${inHours(5)}\n`);
  await takeAll(stack.sqs, stack.config.lightQueueUrl);
  const startedAt = inHours(17);
  await night(stack, { startedAt });
  const summary = await summaryOf('nightly/a.csv');
  expect(summary.lateJobs).toBe(1);
  expect([summary.run.plannedFrom, summary.settings.start].map(Date.parse)).toEqual(
    Array(2).fill(Date.parse(startedAt)),
  );
  expect((await summaryOf('lost.csv')).lateJobs).toBe(0);
  expect((await night(stack)).enqueued).toBe(0);
});

describe('an object that cannot be read', () => {
  test.each([
    ['bad/_settings.json', 'denied', /jobs\/bad\/_settings\.json may not be read/],
    ['bad/_settings.json', 'archived', /_settings\.json is archived/],
    ['bad/a.csv/summary.json', 'denied', /summary\.json may not be read/],
    ['bad/a.csv/summary.json', 'archived', /summary\.json is archived/],
    ['bad/a.csv/summary.json', 'failing', /kept failing/],
  ])('%s, %s, is the problem of its file alone', async (key, obstacle, problem) => {
    await upload(stack, 'bad/_settings.json', '{}');
    await solved('bad/a.csv', 'nightly/b.csv');
    obstacles.set(key, obstacle);
    const digest = await digestOf(stack, await night(stack));
    expect(statuses(digest)).toEqual({ 'bad/a.csv': 'unreadable', 'nightly/b.csv': 'optimal' });
    expect(digest.files[0].problem).toMatch(problem);
    expect(await fileStatus(stack, 'bad/a.csv')).toMatchObject({ state: 'unreadable', problem });
    expect(measure).toHaveBeenCalledWith('nightlyUnanswered', 1);
  });

  test('a denied job file is not tried again each night, until it can be read', async () => {
    obstacles.set('a.csv', 'denied');
    await solved('a.csv');
    const denied = await night(stack);
    expect([denied.enqueued, denied.timedOut, statuses(await digestOf(stack, denied))]).toEqual([
      0,
      false,
      { 'a.csv': 'unreadable' },
    ]);
    obstacles.clear();
    expect(statuses(await digestOf(stack, await night(stack)))).toEqual({ 'a.csv': 'optimal' });
  });

  test('an archived job file gets one answer, and another once it is restored and asked for', async () => {
    await solved('nightly/a.csv');
    obstacles.set('nightly/a.csv', 'archived');
    expect([(await night(stack)).enqueued, (await night(stack)).enqueued]).toEqual([1, 0]);
    expect(await summaryOf('nightly/a.csv')).toMatchObject({ status: 'invalid', errors: [{ code: 'archived_file' }] });
    expect(measure).not.toHaveBeenCalledWith('systemFaults', 1);
    obstacles.clear();
    await ask({ key: 'nightly/a.csv' });
    await drain(stack);
    expect((await summaryOf('nightly/a.csv')).status).toBe('optimal');
  });

  test('a file archived after it was solved keeps its result, even when forced', async () => {
    await solved('a.csv');
    obstacles.set('a.csv', 'archived');
    expect((await night(stack, { request: { force: true } })).timedOut).toBe(false);
    expect(await summaryOf('a.csv')).toMatchObject({ status: 'optimal', run: { revision: 1 } });
  });

  test('an archived digest is not compared with', async () => {
    const { digestKey } = await night(stack);
    await solved('a.csv');
    const second = await night(stack);
    for (const key of [digestKey, second.digestKey])
      obstacles.set(key.replace('digest.json', 'files.jsonl'), 'archived');
    expect((await digestOf(stack, await night(stack))).changes).toBeUndefined();
  });
});

test('files uploaded, replaced and deleted during the run leave the digest complete', async () => {
  const events = await subscribe(stack, 'digests', { type: ['digest'] });
  await solved('nightly/deleted.csv', 'nightly/kept.csv', 'nightly/replaced.csv');
  const state = await runNight(stepInvoker(stack), tonight(), async () => {
    await stack.s3.send(new DeleteObjectCommand({ Bucket: 'jobs', Key: 'nightly/deleted.csv' }));
    await drain(stack);
    await upload(stack, 'nightly/new.csv', WORKED_EXAMPLE);
    await stack.s3.send(new DeleteObjectCommand({ Bucket: 'results', Key: 'nightly/replaced.csv/summary.json' }));
    await upload(stack, 'nightly/replaced.csv', 'p,d\n1,1\n');
  });
  expect(statuses(await digestOf(stack, state))).toEqual({
    'nightly/kept.csv': 'optimal',
    'nightly/replaced.csv': 'changed',
  });
  expect(await events()).toMatchObject([{ status: 'complete', unansweredFiles: 0 }]);
  expect(state.timedOut).toBe(false);
});

test('the wait goes on until the last answer, or its deadline', async () => {
  await solved('nightly/a.csv');
  const overdue = await runNight(stepInvoker(stack), tonight(), async () => undefined);
  expect([overdue.timedOut, statuses(await digestOf(stack, overdue))]).toEqual([true, { 'nightly/a.csv': 'missing' }]);
  let pauses = 0;
  const patient = await runNight(stepInvoker(stack), tonight({ waitSeconds: 3600 }), async () => {
    if (++pauses === 3) await drain(stack);
  });
  expect([pauses, patient.timedOut]).toEqual([3, false]);
});

describe('force', () => {
  test('a message solves a current file again', async () => {
    await solved('a.csv');
    await ask({ key: 'a.csv', force: true });
    await drain(stack);
    expect((await summaryOf('a.csv')).run.revision).toBe(2);
  });

  test('a run solves each file once, however often its messages come, and waits for that', async () => {
    await solved('a.csv', 'nightly/b.csv');
    let held: string[] | undefined;
    const start = tonight({ request: { force: true }, waitSeconds: 3600 });
    const state = await runNight(stepInvoker(stack), start, async () => {
      for (const body of [...(held ?? []), ...(held ?? [])]) await ask(JSON.parse(body)).then(() => drain(stack));
      held ??= await takeAll(stack.sqs, stack.config.lightQueueUrl);
    });
    const [a, b] = [await summaryOf('a.csv'), await summaryOf('nightly/b.csv')];
    expect([a.run.revision, b.run.revision]).toEqual([2, 1]);
    expect((await digestOf(stack, state)).files[0].report).toBe(`a.csv/${a.files.report}`);
  });

  test('a forced solve that is dead-lettered shows in the digest, and stays forced', async () => {
    await solved('a.csv');
    const state = await runNight(stepInvoker(stack), tonight({ request: { force: true } }), async () => {
      obstacles.set('a.csv', 'failing');
      await drain(stack);
      obstacles.clear();
    });
    expect(statuses(await digestOf(stack, state))).toEqual({ 'a.csv': 'dead-lettered' });
    await night(stack);
    expect((await summaryOf('a.csv')).run.revision).toBe(2);
  });
});

test('the same settings uploaded again under SSE-KMS leave results current', async () => {
  obstacles.set('_settings.json', 'encrypted');
  await upload(stack, '_settings.json', '{"start":1}');
  await solved('a.csv');
  await upload(stack, '_settings.json', '{"start":1}');
  expect((await fileStatus(stack, 'a.csv')).state).toBe('current');
  await upload(stack, '_settings.json', '{"start":2}');
  expect((await fileStatus(stack, 'a.csv')).state).toBe('stale');
});

test('an unchanged file costs one GET a night, even in a folder of its own', async () => {
  const keys = Array.from({ length: 20 }, (_, file) => `folder-${file}/a.csv`);
  await solved(...keys);
  const inputs = spyOn(stack.s3);
  await night(stack);
  const read = [...inputs('GetObjectCommand'), ...inputs('HeadObjectCommand')].map(({ Key }) => Key);
  const outsideThePart = ['_settings.json', 'folder-0/_settings.json'];
  expect(read.filter((key) => !key.startsWith('.nightly/')).sort()).toEqual(
    [...keys.map((key) => `${key}/summary.json`), ...outsideThePart].sort(),
  );
});

test('what the run enqueues is one tenant of the fair queue', async () => {
  await solved('nightly/a.csv', 'nightly/dead.csv');
  await recordDeadLetter(stack, { key: 'nightly/dead.csv', lane: 'light', at: new Date().toISOString() });
  const inputs = spyOn(stack.sqs);
  await night(stack);
  const sent = inputs('SendMessageBatchCommand').flatMap(({ Entries }) => Entries);
  expect(sent.map(({ MessageGroupId }) => MessageGroupId)).toEqual(['bulk', 'bulk']);
});

test('the digest says what changed since the one before, and the run leaves no working files', async () => {
  await solved('same.csv', 'gone.csv', 'breaks.csv');
  const first = await digestOf(stack, await night(stack));
  await stack.s3.send(new DeleteObjectCommand({ Bucket: 'jobs', Key: 'gone.csv' }));
  await upload(stack, 'breaks.csv', 'p,d\nx,1\n');
  await solved('new.csv');
  const state = await night(stack);
  expect(first.changes).toBeUndefined();
  expect((await digestOf(stack, state)).changes).toMatchObject({
    since: first.id,
    byKind: { failing: 1, new: 1, gone: 1 },
  });
  const rows = parse(await resultBytes(stack, state.digestKey.replace('digest.json', 'changes.csv')), {
    bom: true,
    columns: true,
  });
  expect(rows.map(({ key, change }) => `${key} ${change}`)).toEqual([
    'breaks.csv failing',
    'gone.csv gone',
    'new.csv new',
  ]);
  expect(await resultKeys(stack, '.nightly/')).toEqual([]);
});

test('the digest has the figures of a result without a report, and no link', async () => {
  await upload(stack, '_settings.json', '{"outputs":[]}');
  await solved('a.csv');
  const state = await night(stack);
  const [entry] = (await digestOf(stack, state)).files;
  expect([entry.lateJobs, 'report' in entry]).toEqual([1, false]);
  expect(`${await resultBytes(stack, state.digestKey.replace('.json', '.html'))}`).not.toContain('href="../../');
});

test('the working files of a failed run go after two days', async () => {
  await stack.s3.send(new PutObjectCommand({ Bucket: 'results', Key: '.nightly/failed/parts/0000000', Body: '[]' }));
  await night(stack);
  expect(await resultKeys(stack, '.nightly/')).toHaveLength(1);
  const now = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 49 * 3_600_000);
  await night(stack).finally(() => now.mockRestore());
  expect(await resultKeys(stack, '.nightly/')).toEqual([]);
});

describe('more than one part', () => {
  const hurried = { ...lambdaContext('sweep'), getRemainingTimeInMillis: () => 20_000 };

  test('a listing that is short of time resumes, and settings reach files in another part', async () => {
    // Hidden files fill a part without being solved. Mixed case trips an emulator that sorts by locale.
    const filler = Array.from({ length: 1000 }, (_, file) => `nightly/A/${'Bb'[file % 2]}/.${file}`);
    await mapConcurrently(filler, 20, (key) => upload(stack, key, '-'));
    await upload(stack, 'nightly/_settings.json', '{"start":100}');
    await solved('nightly/0.csv', 'nightly/z.csv');

    const paused = await listStep(stack, tonight(), hurried);
    expect(paused).toMatchObject({ parts: 1, done: false });
    const listed = await listStep(stack, paused, hurried);
    const work = new WorkFolder(stack, listed);
    expect([listed.done, (await work.read('parts', 0)).length, (await work.read('parts', 1)).length]).toEqual([
      true,
      1000,
      3,
    ]);
    expect((await digestOf(stack, await night(stack))).totals).toMatchObject({ files: 2, lateJobs: 8 });
    expect((await night(stack)).enqueued).toBe(0);
  });

  test('a listing resumes after a page that delete markers left empty', async () => {
    const page = (Keys, NextContinuationToken) => ({ Contents: Keys.map((Key) => ({ Key })), NextContinuationToken });
    const pages = { first: page([], 'second'), second: page(['a.csv'], 'third'), third: page(['b.csv']) };
    const send = (command) =>
      command.input.Bucket === 'jobs' ? pages[command.input.ContinuationToken ?? 'first'] : stack.s3.send(command);
    const states = [tonight()];
    while (!states.at(-1).done) states.push(await listStep({ ...stack, s3: { send } }, states.at(-1), hurried));
    expect(states.map(({ parts }) => parts)).toEqual([undefined, 0, 1, 2]);
    expect(states.at(-1).partNumbers).toEqual([0, 1]);
  });

  test("a step that is given a part in an earlier release's way says what to do", async () => {
    const state = tonight({ parts: 1, partKey: '.nightly/x/parts/0000000' });
    await expect(stepInvoker(stack)('sweep', state)).rejects.toThrow('must be started again');
  });

  test.each([
    ['sweep', { 'a.csv': 'missing', 'nightly/b.csv': 'missing', 'nightly/z.csv': 'optimal' }],
    // The sweep had found the first file's result.
    ['wait', { 'a.csv': 'optimal', 'nightly/b.csv': 'missing', 'nightly/z.csv': 'optimal' }],
  ])("if a part's %s keeps failing, its files are missing from a digest that is still written", async (bad, found) => {
    const events = await subscribe(stack, 'digests', { type: ['digest'] });
    await solved('a.csv', 'a/.hidden.csv', 'nightly/b.csv', 'nightly/z.csv');
    // The listing pauses after a page of three keys, which so become a part of their own.
    const send = (command) => stack.s3.send(new command.constructor({ ...command.input, MaxKeys: 3 }));
    const invoke = async (step, state) => {
      if (step === bad && state.part === 0) throw new Error('Broken');
      const s3 = { send: async (command) => (command.input.Prefix === '' ? send(command) : stack.s3.send(command)) };
      return step === 'list' ? listStep({ ...stack, s3 }, state, hurried) : stepInvoker(stack)(step, state);
    };
    const state = await runNight(invoke, tonight(), () => drain(stack));
    const digest = await digestOf(stack, state);
    const missing = Object.values(found).filter((status) => status === 'missing').length;
    expect([state.parts, state.timedOut, statuses(digest)]).toEqual([2, true, found]);
    expect(digest.files[0]).toMatchObject({
      status: 'missing',
      problem: expect.stringContaining('start the run again'),
    });
    expect(await events()).toMatchObject([{ status: 'incomplete', files: 3, unansweredFiles: missing }]);
    expect((await digestOf(stack, await night(stack))).changes.byKind.mended).toBe(missing);
  });

  test('merging in rounds, with pauses, gives every entry once, worst first', async () => {
    let state = tonight({ parts: 70 });
    const entryOf = (lateJobs) => ({ key: `é${lateJobs}`, status: 'optimal', lateJobs });
    for (let part = 0; part < 70; part++) {
      const entries = part === 5 ? [] : [140 + part, 70 + part, part].map(entryOf);
      await writeLines(stack.s3, new WorkFolder(stack, state).locationOf('sorted', part), entries);
    }
    const done = [];
    while (!state.done) {
      state = await mergeStep(stack, state, hurried);
      done.push(state.done);
    }
    expect(done).toEqual([false, true]);
    const expected = Array.from({ length: 210 }, (_, index) => 209 - index).filter((late) => late % 70 !== 5);
    expect(await Array.fromAsync(nextMerge(stack, state))).toEqual(expected.map(entryOf));
  });
});

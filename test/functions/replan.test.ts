import { DeleteObjectCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import { SendMessageCommand } from '@aws-sdk/client-sqs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { pollOnce } from '../../cli/embedded/poller.ts';
import { consumerFor } from '../../cli/embedded/stack.ts';
import { eventSchema } from '../../functions/events/schema.ts';
import { readSummary } from '../../functions/store/results.ts';
import { withObstacles } from './obstacles.ts';
import { digestOf, drain, night, resultBytes, startStack, subscribe, upload } from './support.ts';

const KEY = 'plant/orders.csv';
const SETTINGS = ['plant/_settings.json', '{"replan": true, "outputs": ["report"]}'];
const MONDAY = 'id,p,d\nold,5,5\n';
const TUESDAY = `${MONDAY}b,2,4\nc,2,4\n`;
const SINCE_MONDAY = ['b,new,,2', 'c,new,,4', 'old,now_late,5,9'];
const measure = vi.fn();
let stack: Awaited<ReturnType<typeof startStack>>;

beforeEach(async () => {
  measure.mockClear();
  stack = await startStack({ telemetry: { measure } });
  await upload(stack, ...SETTINGS);
  await solved(MONDAY);
});
afterEach(() => stack.close());

const current = async () => (await readSummary(stack, KEY)).summary;
const pathOf = async (kind) => `${KEY}/${(await current()).files[kind]}`;
const changes = async () => (await resultBytes(stack, await pathOf('changes'))).toString().trim().split('\n').slice(1);

async function solved(text, pipeline = stack) {
  await upload(stack, KEY, text);
  await drain(pipeline);
  return current();
}

async function asked(message) {
  await stack.sqs.send(
    new SendMessageCommand({ QueueUrl: stack.config.lightQueueUrl, MessageBody: JSON.stringify(message) }),
  );
  await drain(stack);
  return current();
}

test('the first plan is made as usual, and keeps its schedule whatever outputs says', async () => {
  expect(await current()).toMatchObject({ warnings: [], files: { schedule: expect.any(String) } });
  expect((await current()).changes).toBeUndefined();
});

test('the event and the digest carry the counts, and the digest the longest delay', async () => {
  const takeEvents = await subscribe(stack, 'subscriber');
  await solved(TUESDAY);
  const state = await night(stack);
  const counts = { new: 2, now_late: 1, gone: 0 };
  const events = (await takeEvents())
    .map((event) => eventSchema.parse(event))
    .sort((a, b) => b.type.localeCompare(a.type));
  expect(events).toMatchObject([
    { type: 'result', changes: counts },
    { type: 'digest', changes: counts },
  ]);
  expect(await digestOf(stack, state)).toMatchObject({
    totals: { changes: counts },
    files: [{ maxLateness: 4, changes: counts }],
  });
  const [csv, page] = await Promise.all(
    ['csv', 'html'].map((kind) => resultBytes(stack, state.digestKey.replace('json', kind))),
  );
  expect(csv.toString()).toMatch(/max_lateness,new,gone,now_late,.*\n.*,4,2,0,1,0,0,0,0\n/);
  expect(page.toString()).toMatch(/1 job is now late.*Longest delay.*Now late/s);
});

test('a repeated message and a forced solve leave the previous plan as it is', async () => {
  await solved(TUESDAY);
  expect((await asked({ key: KEY })).run.revision).toBe(2);
  expect((await asked({ key: KEY, force: true })).run.revision).toBe(3);
  expect(await changes()).toEqual(SINCE_MONDAY);
});

test('so do uploads without a schedule, and settings that cannot be read', async () => {
  expect((await solved('id,p,d\na,soon,1\n')).status).toBe('invalid');
  expect((await solved('id,p,d,required\na,2,1,yes\n')).status).toBe('infeasible');
  await upload(stack, SETTINGS[0], '{"replan": tru');
  expect((await solved(MONDAY)).status).toBe('invalid');
  await asked({ key: KEY, force: true });
  await upload(stack, ...SETTINGS);
  await solved(TUESDAY);
  expect(await changes()).toEqual(SINCE_MONDAY);
});

test('of two uploads that race, the later is planned against the earlier', async () => {
  const { light } = stack.queues;
  let overtake = async () => {
    overtake = async () => undefined;
    await upload(stack, KEY, `${TUESDAY}d,1,30\n`);
    await pollOnce(stack.sqs, light, light.spec, consumerFor({ ...stack, s3: stalled }, 'light'));
  };
  // The later upload is solved against Monday too, but the earlier one commits while it writes its files.
  let letEarlierCommit: () => Promise<unknown>;
  const stalled = {
    async send(command) {
      if (command instanceof PutObjectCommand && command.input.Key.endsWith('summary.json')) await letEarlierCommit();
      return stack.s3.send(command);
    },
  };
  const s3 = {
    async send(command) {
      if (!(command instanceof PutObjectCommand && command.input.Key.endsWith('summary.json')))
        return stack.s3.send(command);
      let commit: Promise<unknown>;
      letEarlierCommit = () => (commit ??= stack.s3.send(command));
      await overtake();
      return letEarlierCommit();
    },
  };
  expect((await solved(TUESDAY, { ...stack, s3 })).run.revision).toBe(3);
  expect(await changes()).toEqual(['d,new,,5', 'old,later,9,10']);
});

test.each(['expired', 'archived'])(
  'a previous schedule that is %s gets a warning, and the plans go on',
  async (fate) => {
    const Key = await pathOf('schedule');
    if (fate === 'expired') await stack.s3.send(new DeleteObjectCommand({ Bucket: stack.config.resultsBucket, Key }));
    const s3 = withObstacles(stack.s3, new Map(fate === 'archived' ? [[Key, fate]] : []));
    expect(await solved(TUESDAY, { ...stack, s3 })).toMatchObject({
      status: 'optimal',
      warnings: [{ code: 'previous_missing' }],
    });
    await solved(MONDAY);
    expect(await changes()).toContain('old,now_on_time,9,5');
  },
);

test('a previous plan that is too big for the light lane sends a small upload to the heavy one', async () => {
  const Body = `id,start,end,status,note\nold,0,5,on_time,\n${`other,5,5,on_time,${'x'.repeat(2 ** 16)}\n`.repeat(130)}`;
  await stack.s3.send(
    new PutObjectCommand({ Bucket: stack.config.resultsBucket, Key: await pathOf('schedule'), Body }),
  );
  await solved(TUESDAY);
  expect(measure).toHaveBeenCalledWith('sentToHeavyLane', 1);
  expect((await current()).changes).toMatchObject({ now_late: 1, gone: 130 });
});

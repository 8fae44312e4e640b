import { expect, test } from 'vitest';
import { main } from '../../scripts/smoke-test.ts';
import { capture, deployed } from '../cli/stack/deployed.ts';

test.each([
  undefined,
  '{"calendar":{"weekly":{"tue":["08:00-09:00"]}},"columns":{"due_date":"Ship by"},"lateJobs":"reject"}',
])('passes on a working stack with the defaults %s, and leaves nothing behind', async (defaultSettings) => {
  const { stack, solvingDuring, keysIn } = await deployed({ defaultSettings });
  const run = await solvingDuring(capture(() => main([])));
  expect(run).toMatchObject({ exit: 0, stderr: '', stdout: expect.stringContaining('ok: the result downloads') });
  expect([await keysIn(stack.config.jobsBucket), await keysIn(stack.config.resultsBucket)]).toEqual([[], []]);
});

test('fails when nothing solves the files', async () => {
  await deployed();
  const run = await capture(() => main(['--timeout', '0']));
  expect(run).toMatchObject({ exit: 3, stderr: expect.stringContaining('found: pending') });
});

test('refuses an unknown flag', async () => {
  expect((await capture(() => main(['--stak', 'x']))).exit).toBe(2);
});

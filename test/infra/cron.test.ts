import { expect, test } from 'vitest';
import { parseCron } from '../../infra/cron.ts';

test.each([
  ['cron(0 2 * * ? *)', 1],
  ['0 2 ? * mon-fri *', 3],
  ['0 2 ? * 2,5 *', 4],
  ['0 2 ? * FRI-MON *', 4],
  ['0 2 ? * SUN *', 7],
  ['0 2 1 * ? *', undefined],
  ['0 2 ? * 6#3 *', undefined],
  ['0 2 * JAN ? *', undefined],
])('%s has a longest gap of %s days', (text, longestGapDays) => {
  expect(parseCron(text)).toEqual({ expression: expect.stringMatching(/^cron\([^a-z]+\)$/), longestGapDays });
});

test.each(['', '0 2 * * *', '0 2 * * * *', '0 2 ? * ? *', '0 24 * * ? *', 'rate(1 day)'])('refuses "%s"', (text) => {
  expect(parseCron(text)).toBeUndefined();
});

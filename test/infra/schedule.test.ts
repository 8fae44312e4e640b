import { expect, test } from 'vitest';
import { parseSchedule } from '../../infra/schedule.ts';

test.each([
  ['cron(0 2 * * ? *)', 24],
  ['0/15 8-17 * * ? *', 24],
  ['0 2 ? * mon-fri *', 72],
  ['0 2 ? * 2,5 *', 96],
  ['0 2 ? * FRI-MON *', 96],
  ['0 2 ? * SUN *', 168],
  ['0 2 1 * ? *', undefined],
  ['0 2 L * ? 2027-2030', undefined],
  ['0 2 15W * ? *', undefined],
  ['0 2 ? * 6#3 *', undefined],
  ['0 2 ? * FRIL *', undefined],
  ['0 2 * JAN ? *', undefined],
  ['rate(6 hours)', 6],
  ['rate(90 minutes)', 2],
  ['rate(1 day)', 24],
])('%s has a longest gap of %s hours', (text, longestGapHours) => {
  expect(parseSchedule(text)).toEqual({
    expression: expect.stringMatching(/^(cron\([^a-z]+\)|rate\(.*\))$/),
    longestGapHours,
  });
});

test.each([
  '',
  '0 2 * * *',
  '0 2 * * * *',
  '0 2 ? * ? *',
  '0 24 * * ? *',
  '0 2 0 * ? *',
  '0 2 ? * 0 *',
  '0 2 ? * WEEKDAYS *',
  '0 2 ? * MON#6 *',
  '0 2 * 0 ? *',
  '0 2 * MON ? *',
  '? 2 * * ? *',
  '0/0 2 * * ? *',
  '0 2 * * ? 27',
  'rate(0 hours)',
  'rate(2 weeks)',
])('refuses "%s"', (text) => {
  expect(parseSchedule(text)).toBeUndefined();
});

import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { zoneNamed } from '../../../shared/model/zone.ts';
import { SEARCH_SCRIPT, SEARCH_SCRIPT_HASH } from '../../../shared/results/html/search-script.ts';
import { deadlineText, limitText, spanText, startText, workText } from '../../../shared/results/words/times.ts';

const [MINUTE, HOUR] = [6e4, 36e5];
const dated = {
  start: Date.UTC(2027, 11, 30),
  zone: zoneNamed('UTC'),
  unit: 'minutes',
  ticksPerUnit: MINUTE,
  workTicksPerUnit: MINUTE,
};
const plain = (text) => text.replaceAll('\u00a0', ' ');

test.each([
  [500, '0.5 s', '0.5 s'],
  [90_000, '1.5 min', '1.5 min'],
  [90 * MINUTE, '1 h 30 min', '1 h 30 min'],
  [47 * HOUR, '47 h', '47 h'],
  [60 * HOUR, '2.5 days', '60 h'],
  [298 * HOUR, '12 days', '298 h'],
  [53_606.25 * MINUTE, '37 days', '893 h'],
])('%i ms is a delay of %s, and work of %s', (ticks, span, work) => {
  expect([spanText(ticks, dated), workText(ticks, dated)].map(plain)).toEqual([span, work]);
});

test('a limit is rounded up, so that it allows the delay that it stands for', () => {
  expect([50 * HOUR, 61 * MINUTE, 0].map((ticks) => plain(limitText(ticks, dated)))).toEqual([
    '2.1 days',
    '1.1 hours',
    '0',
  ]);
});

test('the year is shown at the start, and wherever it is another', () => {
  const texts = [
    startText(dated),
    deadlineText(Date.UTC(2028, 0, 1), dated),
    deadlineText(Date.UTC(2028, 0, 1, 9), dated),
  ];
  expect(texts.map(plain)).toEqual(['Thu 30 Dec 2027, 00:00', 'Fri 31 Dec, 24:00', 'Sat 1 Jan 2028, 09:00']);
});

test('the report’s policy names its script', () => {
  expect(SEARCH_SCRIPT_HASH).toBe(`sha256-${createHash('sha256').update(SEARCH_SCRIPT).digest('base64')}`);
});

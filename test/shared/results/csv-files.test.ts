import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvCell } from '../../../shared/model/text.ts';
import { formatAmount, formatPoint } from '../../../shared/model/time.ts';
import { zoneNamed } from '../../../shared/model/zone.ts';
import { ByteWriter } from '../../../shared/results/byte-writer.ts';
import { writeText } from '../../../shared/results/csv/text-cells.ts';
import { amountWriter, pointWriter } from '../../../shared/results/csv/time-cells.ts';
import { HEADER, solveText } from '../solve-text.ts';

function written(write) {
  const out = new ByteWriter(new Uint8Array(600));
  write(out);
  return Buffer.from(out.written()).toString().slice(0, -1);
}

test.each([1, 100, 1e12, 1e18, 6e4, 36e5, 27e6, 864e5])('amounts at %d ticks a unit match the exact text', (ticks) => {
  const powers = fc.tuple(fc.nat(15), fc.integer({ min: -1, max: 1 })).map(([power, step]) => 10 ** power + step);
  fc.assert(
    fc.property(fc.oneof(fc.maxSafeInteger(), fc.integer(), powers), (value) => {
      expect(written((out) => amountWriter(ticks)(out, value))).toBe(formatAmount(value, ticks));
    }),
    { seed: 8, numRuns: 500 },
  );
});

test('dates match the exact text', () => {
  const timeline = { zone: zoneNamed('America/St_Johns'), ticksPerUnit: 1 };
  const write = pointWriter(timeline);
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 4e9 }), fc.constantFrom(1, 1000), (count, size) => {
      expect(written((out) => write(out, count * size))).toBe(formatPoint(count * size, timeline));
    }),
    { seed: 9 },
  );
});

test('text is written as csvCell gives it', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'=+-@ \t\n",;1aé＝\u00a0') }), (text) => {
      const bytes = Buffer.from(text);
      expect(written((out) => writeText(out, bytes, 0, bytes.length))).toBe(csvCell(text));
    }),
    { seed: 10, numRuns: 500 },
  );
});

test('the three files of the worked example', async () => {
  const { textOf } = await solveText(`${HEADER}1,5,6\n2,4,10\n3,3,13\n4,2,13\n`);
  expect(textOf('schedule')).toBe(
    '\ufeffposition,id,start,end,processing_time,due_date,lateness,status\n' +
      '1,2,0,4,4,10,-6,on_time\n2,3,4,7,3,13,-6,on_time\n3,4,7,9,2,13,-4,on_time\n4,1,9,14,5,6,8,late\n',
  );
  expect(textOf('lateness').split('\n')[1]).toBe('1,5,6,14,8,overload,14');
  expect(textOf('frontier')).toBe('\ufeffjobs,added_id,total_processing_time\n1,4,2\n2,3,5\n3,2,9\n');
});

test("users' text stays text, and never hides one of our columns", async () => {
  const { rows } = await solveText('id,p,d,status,@note\n0042,1,1,=SUM(A1),-5\n"x, ""y""",1,2,,+cmd');
  expect(rows('schedule')).toMatchObject([
    { id: '0042', status: 'on_time', input_status: "'=SUM(A1)", "'@note": '-5' },
    { id: 'x, "y"', "'@note": "'+cmd" },
  ]);
});

test('a rejected job is in the lateness file only, with no end', async () => {
  const { column, rows } = await solveText(`${HEADER}a,3,2\nb,1,1`, { lateJobs: 'reject' });
  expect(column('id')).toEqual(['b']);
  expect(rows('lateness')).toMatchObject([
    { id: 'a', end: '', tardiness: '', reason: 'too_long', earliest_due_date: '4' },
  ]);
});

test('a file of several chunks loses no row', async () => {
  const { column } = await solveText(`p,d,note\n${`1,99999,${'n'.repeat(900)}\n`.repeat(3000)}`);
  const counting = Array.from({ length: 3000 }, (_, i) => `${i + 1}`);
  expect([column('end'), column('total_processing_time', 'frontier')]).toEqual([counting, counting]);
});

import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { PlainRows } from '../../../shared/input/columns/plain-rows.ts';
import { carriedCells, idOf } from '../../../shared/model/jobs.ts';
import { read } from './read.ts';

const usually = (plain, ...odd) =>
  fc.oneof({ weight: 12, arbitrary: plain }, { weight: 1, arbitrary: fc.constantFrom(...odd) });
const number = usually(fc.nat(5000).map(String), '', ' 7', '7 ', '"8"', '1.5', '007', '1234567890123456', '2h');
const id = usually(
  fc.stringMatching(/^[STa-z][a-z0-9 "=-]{0,7}$/),
  ...['', ' a', '"a\nb"', '="007"', 'Total', 'Sum total', 'Öl', 'x'.repeat(80), 'id'],
);
const lineEnd = usually(fc.constantFrom('\n', '\r\n'), '\r', '\n\n', ',\n', '\r\n\r\n', '\n7\n');

async function outcomeOf(text) {
  const { jobs, ...facts } = await read(text);
  const texts = jobs && Array.from(jobs.lines, (_, row) => [idOf(jobs, row), ...carriedCells(jobs, row)]);
  return { ...facts, texts, columns: [jobs?.lines, jobs?.processing, jobs?.due, jobs?.weight] };
}

test.each(['id,p,d', 'p,d', 'd,id,p', 'p,weight,d,id', 'id,p,setup,d'])(
  'the short cut reads a file of %s as the general loop does',
  async (header) => {
    const shortCut = vi.spyOn(PlainRows, 'of');
    onTestFinished(() => shortCut.mockRestore());
    const row = fc.tuple(fc.tuple(...header.split(',').map((name) => (name === 'id' ? id : number))), lineEnd);
    await fc.assert(
      fc.asyncProperty(fc.array(row, { maxLength: 12 }), fc.boolean(), async (rows, isCut) => {
        const whole = `${header}\n${rows.map(([cells, end]) => cells.join(',') + end).join('')}`;
        const text = isCut ? whole.trimEnd() : whole;
        const outcome = await outcomeOf(text);
        shortCut.mockReturnValue(undefined);
        expect(outcome).toEqual(await outcomeOf(text));
        shortCut.mockReset();
      }),
      { seed: 1, numRuns: 150 },
    );
  },
);

test('the short cut takes all rows of a plain file but the first', async () => {
  const reading = vi.spyOn(PlainRows.prototype, 'read');
  onTestFinished(() => reading.mockRestore());
  await read('id,p,d\r\na,1,2\r\nb,3,4\r\nc,5,6\r\n');
  expect(reading.mock.results.map(({ value }) => value)).toEqual([3]);
});

import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvCell, withoutFormulaGuards } from '../../../shared/model/text.ts';

test('taking the guards off a parsed cell gives back any text without an apostrophe', () => {
  const texts = fc.string({ unit: fc.constantFrom(...'=+-@＝;,"\t\r\n a5.'), maxLength: 8 });
  const property = fc.property(texts, (text) => {
    const [[cell]] = parse(`${csvCell(text)},end`);
    expect(withoutFormulaGuards(cell)).toBe(text);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test.each(["'a", "'-5", "a'=b", "a;'b"])('%s has no guard, and keeps its apostrophe', (text) => {
  expect(withoutFormulaGuards(text)).toBe(text);
});

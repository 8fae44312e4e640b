import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesOf } from '../../../../shared/results/html/markup-writer.ts';

test('a template gives the bytes of the same template as a string, however little room there is', () => {
  const text = fc.string({ unit: 'binary', maxLength: 60, size: 'max' });
  fc.assert(
    fc.property(fc.array(fc.tuple(text, fc.maxSafeInteger()), { maxLength: 30 }), (rows) => {
      const markup = rows.map(([name, count]) => [name, (out) => out.put`<p title="${name}">é ${count}</p>`]);
      const expected = rows.map(([name, count]) => `${name}<p title="${name}">é ${count}</p>`).join('');
      expect(Buffer.from(bytesOf(markup, () => new Uint8Array(8))).toString()).toBe(expected);
    }),
    { seed: 1, numRuns: 100 },
  );
});

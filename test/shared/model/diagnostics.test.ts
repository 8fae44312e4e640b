import { expect, test } from 'vitest';
import { Diagnostics, quote } from '../../../shared/model/diagnostics.ts';

test('keeps the hundred lowest lines in order, and ties as they came', () => {
  const diagnostics = new Diagnostics();
  for (const code of ['a', 'b']) for (let line = 200; line > 0; line--) diagnostics.error({ code, message: '', line });
  diagnostics.error({ code: 'file', message: '' });
  expect(diagnostics.errors.slice(0, 4).map(({ code, line }) => [code, line])).toEqual([
    ['file', undefined],
    ['a', 1],
    ['b', 1],
    ['a', 2],
  ]);
  expect(diagnostics.errors).toHaveLength(100);
  expect(diagnostics.warnings).toEqual([]);
});

test('quotes briefly, with whole characters and nothing invisible', () => {
  expect(quote('😀'.repeat(500))).toBe(`"${'😀'.repeat(60)}…"`);
  expect(quote('a\n\x1b\x9b\u202e')).toBe('"a\\n\\u001b\\u009b\\u202e"');
});

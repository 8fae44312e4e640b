import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countLineEnds } from '../../../../shared/input/formats/bytes.ts';
import { LIMITS } from '../../../../shared/model/size-limits.ts';
import { read, refusal } from './read.ts';

const stringOf = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 12 });

test('agrees with csv-parse, and leaves the bytes alone', async () => {
  const cell = fc.tuple(stringOf('a', '1', ' ', ',', ';', '\t', '|', '"', '\n', '\r', 'é', '😀'), fc.boolean());
  const file = fc.tuple(
    fc.array(fc.array(cell, { minLength: 1, maxLength: 5 })),
    fc.constantFrom(',', ';', '\t', '|'),
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.boolean(),
  );
  const property = fc.asyncProperty(file, async ([rows, delimiter, end, isEnded]) => {
    const write = ([value, isQuoted]) =>
      isQuoted || value.includes(delimiter) || /["\r\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
    const csv =
      [`p${delimiter}d`, ...rows.map((cells) => cells.map(write).join(delimiter))].join(end) + (isEnded ? end : '');
    const bytes = Buffer.from(csv);
    const table = await read(bytes);
    expect([table.header, ...table.cells]).toEqual(
      parse(csv, { delimiter, relax_column_count: true, skip_empty_lines: true }),
    );
    expect(table.rowsAtMost).toBeGreaterThanOrEqual(table.cells.length);
    expect(bytes.toString()).toBe(csv);
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test('counts line ends of every kind', () => {
  const property = fc.property(stringOf('\r', '\n', 'a', '\v', 'ō'), (text) => {
    expect(countLineEnds(Buffer.from(text))).toBe(text.split(/\r\n|\r|\n/).length - 1);
  });
  fc.assert(property, { seed: 2, numRuns: 1000 });
});

test('finds the header and separator under title rows', async () => {
  const table = await read('Plan, week 9, hall 2, draft\n;;\n\np;d;\n1,5;2;\n');
  expect(table).toMatchObject({ headerLine: 4, cells: [['1,5', '2', '']], reading: { separator: ';' } });
});

test('gives the likeliest header when none has the columns', async () => {
  expect(await read('Stock\nitem;count\nbolt;4\n')).toMatchObject({ header: ['item', 'count'], headerLine: 2 });
});

test.each(['sep=:', '"sep=:"', 'SEP=:,,'])('obeys %s', async (line) => {
  expect(await read(`${line}\r\np:d\r\n1:2`)).toMatchObject({ cells: [['1', '2']], lines: [3] });
});

test('numbers lines through mixed line ends and quoted breaks', async () => {
  expect((await read('p,d\r\n"a\r\nb\nc",1\r2,2\n\r\n3,3')).lines).toEqual([2, 5, 7]);
});

test.each([
  [' "a,b" , c ', ['a,b', ' c ']],
  ['="007","=""008"""', ['007', '008']],
  ['=A1,="a"&"b"', ['=A1', '="a"&"b"']],
  ['12" pipe,"Rush" order', ['12" pipe', '"Rush" order']],
  ['a""b,"c""d"', ['a""b', 'c"d']],
])('reads %s', async (line, cells) => {
  expect((await read(`p,d\n${line}\n`)).cells).toEqual([cells]);
});

test.each([
  ['p,d\n1,2\n"3,4\n5,6\n', 3],
  ['p,d\n"1,2\n3,4\n"5",6\n', 2],
  ['p,d\n"a\nb","c\n', 3],
  ['p,d\n"a \\"b\\", c",1\n', 2],
  ['"p,d\n1,2\n', 1],
  ['Title\n"p,d\n1,2\n', 2],
  ['Plan,week 9\n"p,d\n1,2\n', 2],
])('places the unclosed quote of %j', async (csv, line) => {
  expect(await refusal(csv)).toMatchObject({ code: 'unclosed_quote', line });
});

test('limits cells and columns, but not empty padding', async () => {
  const longest = 'x'.repeat(LIMITS.cellBytes);
  expect(await refusal(`p,d\n${longest},1`)).toBeUndefined();
  expect(await refusal(`p,d\n${longest}x,1`)).toMatchObject({ code: 'cell_too_long', line: 2 });
  expect(await refusal(`p,d\n"${longest}""",1`)).toMatchObject({ code: 'cell_too_long', line: 2 });
  expect(await refusal(`p,d${',x'.repeat(LIMITS.columns)}`)).toMatchObject({ code: 'too_many_columns', line: 1 });
  expect((await read(`p,d${','.repeat(16_000)}\n1,2${','.repeat(16_000)}`)).cells[0].slice(0, 2)).toEqual(['1', '2']);
});

import { expect, test } from 'vitest';
import { LIMITS } from '../../../../shared/model/size-limits.ts';
import { read, refusal } from './read.ts';
import { HEADER, number, row, text, workbook, workbookParts, zip } from './workbooks.ts';

const JOBS = HEADER + row(number(1), number(2));
const readRow = (cells, options) => read(workbook([{ rows: HEADER + row(...cells) }], options));
const codes = ({ warnings }) => warnings.map(({ code }) => code);

test.each([
  [14, 46447, '2027-03-01'],
  [14, 46447.583333333336, '2027-03-01T14:00:00'],
  [14, 46447.99999999999, '2027-03-02'],
  [22, 46447, '2027-03-01T00:00:00'],
  [14, 1, '1900-01-01'],
  ['[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy', 46447, '2027-03-01'],
  ['d/m/yy h:mm AM/PM;@', 46447.583333, '2027-03-01T14:00:00'],
  ['h:mm', 46447.5, '2027-03-01T12:00:00'],
  [20, 0.0625, '1:30:00'],
  [20, 1.5, '36:00:00'],
  [46, 2.25, '54:00:00'],
  ['[mm]', -0.0625, '-1:30:00'],
  ['d "days" hh:mm', 1.5, '36:00:00'],
  ['mm:ss.00', 1.25 / 86_400, '0:00:01.250'],
  ['00000', 7, '00007'],
])('format %s reads %s as the text %s', async (format, value, expected) => {
  expect(await readRow([number(value, 1)], { formats: [format] })).toMatchObject({
    cells: [[expected, '']],
    numbers: [[0, 0]],
  });
});

test.each([
  [0, '0.30000000000000004', '0.3'],
  [0, '1.1000000000000001E-2', '0.011'],
  [0, '9007199254740993', '9007199254740993'],
  ['General', '1.234', '1.234'],
  ['[Red]#,##0.00 "days"', '1.5', '1.5'],
  ['0.00E+00', '1500', '1500'],
  ['000', '1.5', '1.5'],
  [14, '1E+30', '1e+30'],
])('format %s reads %s as the number %s', async (format, value, expected) => {
  expect(await readRow([number(value, 1)], { formats: [format] })).toMatchObject({
    cells: [[expected, '']],
    numbers: [[1, 0]],
  });
});

test('reads the 1904 system and ISO date cells', async () => {
  const cells = [number(44985, 1), '<c t="d" s="1"><v>2027-03-01T00:00:00.000Z</v></c>'];
  const table = await readRow(cells, { formats: [14], properties: '<workbookPr date1904="1"/>' });
  expect(table.cells).toEqual([['2027-03-01', '2027-03-01']]);
});

test('reads shared, rich and escaped text', async () => {
  const strings = ['<t/>', '<r><t>R&amp;D</t></r><r><t xml:space="preserve"> &#x1F600;</t></r><rPh><t>x</t></rPh>'];
  const cells = ['<c t="s"><v>1</v></c>', text('a_x000D_b_x005F_x0041_'), '<c t="b"><v>1</v></c>'];
  expect((await readRow(cells, { strings })).cells).toEqual([['R&D 😀', 'a\rb_x0041_', 'true']]);
});

test('places sparse cells under title rows, with namespace prefixes', async () => {
  const rows = `${row(text('Plan'))}<row/>${HEADER}<x:row r="9"><x:c r="B9"><x:v>4</x:v></x:c></x:row>`;
  expect(await read(workbook([{ rows }]))).toMatchObject({ headerLine: 3, lines: [9], cells: [['', '4']] });
});

test('takes saved formula results, and never reads a missing one as empty or zero', async () => {
  const saved = await readRow(['<c><f>1+1</f><v>2</v></c>', '<c t="str"><f>""</f><v></v></c>']);
  expect(saved).toMatchObject({ cells: [['2', '']], warnings: [] });
  const cells = ['<c><f>A1</f><v/></c>', '<c><f>B1</f><v>0</v></c>', '<c t="e"><f>C1</f><v>#N/A</v></c>'];
  const missing = await readRow(cells, { properties: '<calcPr fullCalcOnLoad="1"/>' });
  expect(missing.cells).toEqual([['=A1', '=B1', '#N/A']]);
  expect(codes(missing)).toEqual(['uncalculated_formula', 'uncalculated_formula', 'error_cell']);
});

test('reads hidden rows and merged cells, with warnings', async () => {
  const rows = `${JOBS}<row hidden="1">${number(3)}</row>${row(number(4))}`;
  const table = await read(workbook([{ rows, after: '<mergeCells><mergeCell ref="B2:B3"/></mergeCells>' }]));
  expect(table.cells.map(String)).toEqual(['1,2', '3,2', '4,']);
  expect(codes(table)).toEqual(['merged_cells', 'hidden_rows']);
});

test('chooses the only visible sheet with jobs', async () => {
  const table = await read(
    workbook([
      { name: 'Notes', rows: row(text('hello')) },
      { name: 'Template', rows: HEADER },
      { name: 'Old', state: 'hidden', rows: JOBS },
      { name: 'R&amp;D', rows: JOBS },
    ]),
  );
  expect(table.reading.sheet).toBe('R&D');
  expect(codes(table)).toEqual(['hidden_sheet']);
});

test('asks which of several sheets to read', async () => {
  const book = workbook(['Mon', 'Tue'].map((name) => ({ name, rows: JOBS })));
  expect((await refusal(book)).message).toMatch(/"Mon", "Tue".*"sheet"/);
  expect((await read(book, { sheet: 'tue' })).reading.sheet).toBe('Tue');
  expect(await refusal(book, { sheet: 'Wed' })).toMatchObject({ code: 'sheet_not_found' });
});

test('reads a sheet of many chunks, zipped or stored', async () => {
  const expected = Array.from({ length: 6000 }, (_, i) => [`é${i}€`, `${i}`]);
  const parts = workbookParts([{ rows: HEADER + expected.map(([a, b]) => row(text(a), number(b))).join('') }]);
  for (const level of [0, 1]) expect((await read(zip(parts, level))).cells).toEqual(expected);
});

test.each([
  ['a wrong checksum', 16, 1, 'damaged_file'],
  ['an understated size', 24, 10, 'damaged_file'],
  ['a size past the limit', 24, LIMITS.workbookBytes + 1, 'file_too_large'],
])('refuses a part with %s', async (_, offset, value, code) => {
  const book = workbook([{ rows: JOBS }]);
  book.writeUInt32LE(value, book.lastIndexOf('xl/strings.xml') - 46 + offset);
  expect(await refusal(book)).toMatchObject({ code });
});

test.each([
  ['an endless cell', row(text('x'.repeat(3_000_000))), 'damaged_file'],
  ['a long cell', row(text('x'.repeat(LIMITS.cellBytes + 1))), 'cell_too_long'],
  ['a far column', row('<c r="XFD3"><v>1</v></c>'), 'too_many_columns'],
  ['deep nesting', '<a>'.repeat(100), 'damaged_file'],
  ['a missing shared string', row('<c t="s"><v>5</v></c>'), 'damaged_file'],
])('refuses %s', async (_, rows, code) => {
  expect(await refusal(workbook([{ rows: JOBS + rows }]))).toMatchObject({ code });
});

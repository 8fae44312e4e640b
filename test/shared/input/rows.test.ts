import { expect, test } from 'vitest';
import { previewFile, readJobFile } from '../../../shared/input/read-file.ts';
import { number, row, text, workbook } from './formats/workbooks.ts';
import { jobsIn, NOW, read } from './read.ts';
import { type Case, expectCase, expectReading, FORMATS } from './reading.ts';

const DAY = '2027-05-10';

test.each<Case>([
  [
    'finished orders',
    'Job|Order Status|p|d / a|CLOSED|x|5 / b|In progress|1|5 / c|90 - Shipped||',
    { ids: ['b'], warnings: ['finished_rows'], says: /"a" \(line/, carried: ['Order Status'] },
  ],
  [
    'finished in other languages',
    'Job|État|p|d / a|Terminée|1|5 / b|Annulé|1|5 / c|Erledigt|1|5 / d|Concluído|1|5 / e|Zakończone|1|5 / f|En cours|1|5',
    { ids: ['f'] },
  ],
  [
    'nearly finished',
    'Job|State|p|d / a|Not completed|1|5 / b|Partially shipped|1|5 / c|50% complete|1|5 / d|Ferme|1|5',
    { ids: ['a', 'b', 'c', 'd'], warnings: [] },
  ],
  ['a flag', 'Job|Done?|p|d / a|TRUE|1|5 / b|FALSE|1|5', { ids: ['b'] }],
  ['a percentage', 'Job|% Complete|p|d / a|100%|1|5 / b|40%|1|5', { ids: ['b'] }],
  ['statuses of your own', 'Job|Status|p|d / a|Z9|1|5 / b|Done|1|5', { ids: ['b'] }, { skipStatuses: ['z9'] }],
  ['no statuses', 'Job|Status|p|d / a|Done|1|5', { ids: ['a'], warnings: [] }, { skipStatuses: [] }],
  [
    'statuses under another header',
    'Job|Board|p|d / a|Done|1|5',
    { ids: ['a'], firstChoice: { columns: { status: 'Board' } } },
  ],
  ['a date of completion', `Job|Completed At|Hours|Due / a|2027-05-01|1|${DAY}`, { warnings: ['unused_column'] }],
  [
    'subtotals',
    'Machine|Job|p|d / Saw|a|1|5 / Summe Saw||1| / Mill|b|2|5 / Mill Ergebnis||2| / Total général||3|',
    { ids: ['a', 'b'] },
  ],
  ['subtotals among the ids', 'Job|p|d / a|1.5|5 / b|2|5 / Total for saw|3.5|', { ids: ['a', 'b'] }],
  ['totals with a due date', 'Job|p|d / a|1|5 / b|2|5 / TOTAL|3|10', { ids: ['a', 'b'] }],
  ['totals with a dash', 'Job|p|d / a|1|5 / b|2|5 / Total (2 jobs)|3|- / All|3|', { ids: ['a', 'b'] }],
  ['totals without a label', 'Job|p|d / a|1|5 / b|2|5 / |3|', { ids: ['a', 'b'], warnings: ['total_row'] }],
  [
    'a job that begins with "Total"',
    'Job|p|d / a|1|5 / Total rebuild|7| / Total refit|8|9',
    { ids: ['a', 'Total rebuild', 'Total refit'] },
  ],
  [
    'a row of units',
    'Job|Setup|Duration|Due / |[min]|[h]|dd/mm/yyyy / a|30|1|03/06/2027',
    { lengths: [90], dues: ['2027-06-04T00:00'], warnings: ['combined_columns', 'unit_row'] },
  ],
  ['a row of units under a length', `Job|Length|Due / -|m|date / a|30|${DAY}`, { errors: ['missing_column'] }],
  ['the header again', 'Job|p|d / a|1|5 / Job|p|d / b|1|5', { ids: ['a', 'b'], warnings: ['repeated_header'] }],
  ['no estimate', 'Job|p|d / a||5', { errors: ['missing_time'], says: /defaultProcessingTime/ }],
  [
    'no estimate, skipped',
    'Job|p|d / a|n/a|5 / b|1|5',
    { ids: ['b'], warnings: ['no_estimate'] },
    { defaultProcessingTime: 'skip' },
  ],
  ['no estimate, by a number', 'p|d / |5 / 1|5', { lengths: [2.5, 1] }, { defaultProcessingTime: 2.5 }],
  [
    'no estimate, by a duration',
    `Minutes|Due / -|${DAY} / 5|${DAY}`,
    { lengths: [60, 5] },
    { defaultProcessingTime: '1h' },
  ],
  ['a default that is no duration', 'p|d / |5', { errors: ['bad_settings'] }, { defaultProcessingTime: 'soon' }],
])('%s', expectCase);

test.each<Case>([
  [
    'a table on its side',
    'Example 2 / Task|A|B|C / Processing time|3|1|2 / Due date|4|5|6',
    { ids: ['A', 'B', 'C'], lengths: [3, 1, 2], warnings: ['table_on_side'] },
  ],
  ['labelled values above a table', 'Total hours|4|Ship date|2027-05-10 / Job|p|d / a|4|5', { ids: ['a'] }],
  ['a table in column B', '|Job|p|d / |a|1|5', { carried: [] }],
  ['an index without a header', '|Job|p|d / |a|1|5 / 1|b|1|5', { carried: ['column_1'] }],
  [
    'a job that looks like a header',
    'Sipariş|Hat|Miktar / 1|P|4',
    { errors: ['missing_column', 'missing_column'], says: /Sipariş/ },
  ],
  ['too many title rows', `${'Note / '.repeat(150)}p|d / 1|5`, { errors: ['missing_column'], says: /100 title rows/ }],
])('%s', async (_, table, expected) => {
  for (const write of [FORMATS.csv, FORMATS.xlsx]) await expectReading(write(table), expected);
});

test.each([
  ['Here they are:\n```csv\nJob,p,d\na,1,5\n```\n', 4],
  ['```json\n[{"p":1,"d":5}]\n```\nAnything else?', 2],
  ['| Job | p | d |\n|:---|---:|---|\n| a | 1 | 5 |\n', 3],
  ['| Job | p | d |\n|-|-|-|\n| a | 1 | 5 |\n', 3],
  ['p,d,Note\n1,5,"see\n```\ncode\n```"\n', 2],
])('Markdown: %j', async (content, line) => {
  expect([...(await jobsIn(content)).lines]).toEqual([line]);
});

test.each([
  ['Job;Note;p;d\na;";1;5\nb;x;1;5\nc;";1;5', ['swallowed_rows']],
  ['Job,p,d,Note\na,1,5,"rush\nb,1,5,pipe 12"', ['swallowed_rows']],
  ['Job,p,d,Note\na,1,5,"Sand, prime,\nthen paint, dry, wrap, ship"', []],
])('quotes around lines: %j', (content, warnings) => expectReading(content, { warnings }));

test('a short row under many headers is budgeted as a long one, and so is each machine', async () => {
  const reserved = async (content: string): Promise<number> => {
    let total = 0;
    await readJobFile({ key: 'jobs', bytes: Buffer.from(content) }, { now: NOW }, (bytes) => {
      total += bytes;
    });
    return total;
  };
  expect(await reserved(`p,d${',x'.repeat(1000)}${'\n1,2'.repeat(1000)}`)).toBeGreaterThan(1e6);
  expect(await reserved(`p,d,machine${Array.from({ length: 1000 }, (_, i) => `\n1,2,${i}`).join('')}`)).toBeGreaterThan(
    4e6,
  );
});

test('a failed allocation is a refusal', async () => {
  const allocate = (): unknown => new Uint8Array(Number.MAX_SAFE_INTEGER);
  const { errors } = await readJobFile({ key: 'jobs', bytes: Buffer.from('p,d\n1,2') }, { now: NOW }, allocate);
  expect(errors).toMatchObject([{ code: 'too_large' }]);
});

test('warnings beside an error claim no schedule', async () => {
  const { warnings } = await read('id,machine,p,d\na,Saw,x,5\na,saw,1,5\nTotal,,1,5');
  expect(warnings.length).toBeGreaterThan(2);
  expect(JSON.stringify(warnings)).not.toMatch(/scheduled/);
});

test('a preview shows a file that has errors', async () => {
  const broken = Buffer.from('Title\nWhat;When;Who\na;1\n\n"b;2');
  expect(
    await previewFile({ key: 'jobs', bytes: Buffer.from('Title\nWhat;When;Who\na;1\n\nb;2;x\nc;3;y') }, {}, 2),
  ).toEqual({
    header: ['What', 'When', 'Who'],
    headerLine: 2,
    rows: [
      ['a', '1', ''],
      ['b', '2', 'x'],
    ],
    lines: [3, 5],
    sheets: [],
  });
  expect((await previewFile({ key: 'jobs', bytes: broken })).header).toEqual(['What', 'When', 'Who']);
  const rows = row(text('p'), text('d')) + row(number(1), number(2));
  const bytes = workbook([
    { name: 'May', rows },
    { name: 'June', rows },
  ]);
  expect(await previewFile({ key: 'jobs', bytes })).toMatchObject({
    sheets: ['May', 'June'],
    sheet: 'May',
    rows: [['1', '2']],
  });
});

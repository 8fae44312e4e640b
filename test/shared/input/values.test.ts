import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { csvCell } from '../../../shared/model/text.ts';
import { solveText } from '../solve-text.ts';
import { number, row, text, workbook } from './formats/workbooks.ts';
import { read } from './read.ts';
import { type Case, expectCase, expectReading } from './reading.ts';

const DAY = '2027-05-10';
const END = '2027-05-11T00:00';
const dues = (header: string, ...cells: string[]): string =>
  [`Hours|${header}`, ...cells.map((cell) => `1|${cell}`)].join(' / ');
const lengths = (header: string, ...cells: string[]): string =>
  [`${header}|Due`, ...cells.map((cell) => `${cell}|${DAY}`)].join(' / ');

test.each<Case>([
  [
    'compact dates with a typo',
    dues('Due', '20270510', '2027051', '20271310', '20270511', '20270512'),
    { errors: ['bad_date', 'bad_date'] },
  ],
  ['compact dates with a never', dues('Due', '20270510', '99999999', '00000000', 'never'), { dues: [END, '', '', ''] }],
  [
    'compact dates with a time',
    dues('Due', '202705101430', '20270510 0800', '20270510'),
    { dues: [`${DAY}T14:30`, `${DAY}T08:00`, END] },
  ],
  ['compact dates as floats', dues('Due', '20270510.00', 'NaN', '0.0'), { dues: [END, '', ''] }],
  ['compact dates by their header', dues('Due (DDMMYY)', '100527', '90627'), { dues: [END, '2027-06-10T00:00'] }],
  [
    'compact dates, mostly impossible',
    dues('Due', '20270431', '20270231', '20270510'),
    { errors: ['bad_date', 'bad_date'] },
  ],
  ['Unix nanoseconds', dues('Due', '1809950400000000000'), { dues: [`${DAY}T12:00`] }],
  ['days, hours and minutes', lengths('Duration (d:hh:mm)', '1:02:30'), { lengths: [1590] }],
  ['large numbers', dues('Due', '20270510', '20279999', '20271377'), { dues: ['20270510', '20279999', '20271377'] }],
  [
    'a cell against its header',
    dues('Due MM/DD/YYYY', '05/10/2027', '25/05/2027'),
    { errors: ['bad_date'], says: /header/ },
  ],
  ["a release date's header", `Hours|Due|Ready (TT.MM.JJJJ) / 1|${DAY}|06.05.2027`, { releases: ['2027-05-06T00:00'] }],
  ['the year first, by the header', dues('Due (YY/MM/DD)', '27/05/10'), { dues: [END] }],
  [
    'the year first, unsaid',
    dues('Due', '27-05-10', '27-05-21'),
    { errors: ['ambiguous_date'], firstChoice: { dateOrder: 'ymd' } },
  ],
  [
    'the year first, on days that could be recent years',
    dues('Due', '27-05-25', '27-05-26'),
    { errors: ['ambiguous_date'], firstChoice: { dateOrder: 'ymd' } },
  ],
  [
    'dots beside slashes',
    dues('Due', '5/21/2027', '06.05.2027'),
    { errors: ['ambiguous_date'], firstChoice: { dateOrder: 'dmy' } },
  ],
  ['half-converted dates', dues('Due', '2027-01-06', '5/21/2027'), { warnings: ['half_converted_dates'] }],
  ['dates in two spellings', dues('Due', '2027-05-20', '2027-05-06', '21/5/2027'), { warnings: [] }],
  ['Unix seconds', dues('Due', '1809950400', '1809950400.0', '0'), { dues: [`${DAY}T12:00`, `${DAY}T12:00`, ''] }],
  ['Unix times, kept as numbers', dues('Due', '1809950400'), { dues: ['1809950400'] }, { start: 1809950000 }],
  [
    'the last day, as results write it',
    dues('Due', '9999-12-31', '+010000-01-01T00:00:00+00:00'),
    { dues: ['+010000-01-01T00:00', '+010000-01-01T00:00'] },
  ],
  [
    'Python and pandas',
    lengths('Duration', '2 days, 0:30:00', '0 days 00:01:30.000000', '1 day'),
    { lengths: [2910, 1.5, 1440] },
    { hoursPerDay: 8 },
  ],
  ['.NET', lengths('Duration', '2.00:30:00.0000000', '1:00:10:00'), { lengths: [2910, 1450] }],
  [
    'MS Project',
    lengths('Duration', '2 days?', '1 eday', '3 hrs?', '1 wk', '1 Tag?'),
    { lengths: [960, 1440, 180, 2400, 480] },
    { hoursPerDay: 8, daysPerWeek: 5 },
  ],
  ['minutes and seconds', lengths('Laufzeit [Min:Sek]', '2:30'), { lengths: [2.5], warnings: [] }],
  ['minutes and seconds, unbracketed', lengths('Run time mm:ss', '2:30'), { lengths: [2.5] }],
  ['hours and minutes', lengths('Duration (h:min)', '2:30'), { lengths: [150] }],
  ['a clock under minutes', lengths('Duration (min)', '2:30'), { warnings: ['unclear_duration'] }],
])('%s', expectCase);

test("a unit in a workbook's number format", async () => {
  const jobs = [1, 2, 3, 4].map((style) => row(number(2, style), text(DAY))).join('');
  const formats = ['0 "min"', '#,##0.0\\ "Std."', 'General" h"', '0 "pcs"'];
  const bytes = workbook([{ rows: row(text('Duration'), text('Due')) + jobs }], { formats });
  await expectReading(bytes, { lengths: [2, 120, 120, 2 / 60] }, { unit: 'seconds' });
});

test.each([
  ['windows-1251', 'Вал'],
  ['ISO-8859-2', 'Hřídel'],
  ['Shift_JIS', '歯車'],
  ['cp850', 'Größe'],
])('the code page %s', (encoding, id) =>
  expectReading(iconv.encode(`id,p,d\n${id},1,2`, encoding), { ids: [id], warnings: [] }, { encoding }),
);

test('a code page applies only to text that is not Unicode, and must exist', async () => {
  await expectReading('id,p,d\nÖl,1,2', { ids: ['Öl'] }, { encoding: 'windows-1251' });
  expect((await read(iconv.encode('id,p,d\nÖl,1,2', 'latin1'), { encoding: 'runes' })).errors).toMatchObject([
    { code: 'bad_settings' },
  ]);
});

test.each([
  ['x;=1+1;', `"x;'=1+1;"`],
  ['x\t @a', `"x\t' @a"`],
  ['x\n"+1', `"x\n'""+1"`],
  ['a;b=c', '"a;b=c"'],
])('no part of the note %j becomes a formula', async (note, written) => {
  const { textOf } = await solveText(`p,d,note\n1,2,"${note.replaceAll('"', '""')}"`);
  expect(csvCell(note)).toBe(written);
  expect(textOf('schedule')).toContain(written);
});

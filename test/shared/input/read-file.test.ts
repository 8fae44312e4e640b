import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { HEADER, solveText } from '../solve-text.ts';

const HOURS = { unit: 'hours' };
const oneJob = (length, due) => `${HEADER}a,"${length}","${due}"\n`;
const codes = (list) => list.map(({ code }) => code);

describe('the same jobs, saved in other ways', () => {
  const utf16 = Buffer.from('\ufeffTask\tDuration\tDue\r\nÖl\t1.5\t2\r\nb\t1\t2\r\n', 'utf16le');
  test.each([
    ['semicolons and decimal commas', 'a.csv', '\ufeffid;duration;due\r\nÖl;1,5;2\r\nb;1;2\r\n'],
    [
      'a title and blank rows',
      'a.csv',
      'Open orders,,\n,,\nOrder No., Processing Time ,DUE DATE\nÖl,1.5,2\n,,\nb, 1 ,2,,\n\n',
    ],
    ['a line of totals', 'a.csv', `${HEADER}Öl,1.5,2\nb,1,2\nTotal,2.5,\n`],
    ['UTF-16', 'a.txt', utf16],
    ['Windows-1252', 'a.csv', Buffer.from(`${HEADER}Öl,1.5,2\nb,1,2`, 'latin1')],
    ['gzip', 'a.csv.gz', gzipSync(`${HEADER}Öl,15e-1,2\nb,1,2`)],
    ['JSON', 'a.json', '[{"id":"Öl","processingTime":1.5,"dueDate":2},{"id":"b","processingTime":1,"dueDate":2}]'],
    ['JSON Lines', 'a.jsonl', '{"job":"Öl","p":"1.5","d":2}\n\n{"job":"b","p":1,"d":2}\n'],
  ])('%s', async (_, key, bytes) => {
    const { summary, column } = await solveText(bytes, undefined, { key });
    expect(summary.totalProcessingTime).toEqual({ onTime: 1, late: 1.5, all: 2.5 });
    expect(column('id')).toEqual(['b', 'Öl']);
  });
});

describe('numbers', () => {
  test.each([
    ['1,200.5', '1200.5'],
    ['1.200,5', '1200.5'],
    ["1'200.50", '1200.5'],
    ['1\u202f200,5', '1200.5'],
    ['12,34,567', '1234567'],
    ['1.2E+03', '1200'],
    ['+.5', '0.5'],
    ['0.00', '0'],
    ['1.250', '1.25'],
    ['0.30000000000000004', '0.3'],
    ['0.29999999999999993', '0.3'],
    ['0.0000000000001', '0.0000000000001'],
  ])('%s is %s', async (text, value) => {
    expect((await solveText(oneJob(text, 5))).column('processing_time')).toEqual([value]);
  });

  test.each(['0.666666666666667', '0.6666666666666666', '0.66666666666666663'])('three of %s meet 2', async (third) => {
    const { summary } = await solveText(HEADER + `a,${third},2\n`.repeat(3));
    expect([summary.lateJobs, codes(summary.warnings)[0]]).toEqual([0, 'rounded']);
  });

  test('another column, or the setting, decides what 1.200 means', async () => {
    expect((await solveText('p;d\n1.200;2,5')).column('processing_time')).toEqual(['1200']);
    expect((await solveText('p;d\n1.200;2', { decimalMark: '.' })).column('processing_time')).toEqual(['1.2']);
  });

  test('units that differ between columns are converted', async () => {
    const { summary } = await solveText('Duration (min),Due (h)\n90,1.5\n1 s,1.5');
    expect(summary).toMatchObject({ unit: 'minutes', lateJobs: 1 });
  });
});

test.each([
  ['90 min', 1.5],
  ['1h 30m', 1.5],
  ['1h30', 1.5],
  ['1:30', 1.5],
  ['26:15:00', 26.25],
  ['PT1H30M', 1.5],
  ['1,5 Std.', 1.5],
  ['1 hour and 30 minutes', 1.5],
  ['1w 1d 2h', 50],
  ['P1DT1H', 9],
  ['0.25', 0.25],
])('the duration %s is %d hours', async (text, hours) => {
  const { summary } = await solveText(oneJob(text, '2027-05-01'), { ...HOURS, hoursPerDay: 8, daysPerWeek: 5 });
  expect(summary.totalProcessingTime.all).toBe(hours);
});

describe('dates', () => {
  const berlin = { ...HOURS, timeZone: 'Europe/Berlin' };
  test.each([
    '2027-03-25 14:00',
    '2027-03-25T13:00:00.000Z',
    '2027-03-25T08:00-05:00',
    '2027/3/25 14:00:00',
    '25.03.2027 14:00',
    '3/25/2027 2:00 PM',
    '25/Mar/27 2:00 PM',
    'March 25th, 2027 at 2pm',
    'Thu, 25 Mar 2027 13:00:00 GMT',
    '25. März 2027, 14:00',
    '20270325T130000Z',
    'Thu Mar 25 2027 14:00:00 GMT+0100 (CET)',
    '25 mars 2027 14h00',
  ])('%s', async (text) => {
    expect((await solveText(oneJob(1, text), berlin)).column('due_date')).toEqual(['2027-03-25T14:00:00+01:00']);
  });

  test.each(['2027-03-28', '28 March 2027', '20270328', '2027年3月28日'])(
    '%s is due at the end of that day',
    async (text) => {
      expect((await solveText(oneJob(1, text), berlin)).column('due_date')).toEqual(['2027-03-29T00:00:00+02:00']);
    },
  );

  test('a release date is the beginning of its day, and start defaults to now', async () => {
    const { summary, column } = await solveText('p,d,release\n1h,2027-03-09,2027-03-04\n1h,2027-03-09,');
    expect(column('start')).toEqual(['2027-03-01T09:00:00+00:00', '2027-03-04T00:00:00+00:00']);
    expect(summary.settings.start).toBe('2027-03-01T09:00:00+00:00');
  });

  test('one date settles the order of the whole column', async () => {
    expect((await solveText(`${HEADER}a,1,2/12/2027\nb,1,30/6/2027`, HOURS)).column('id')).toEqual(['b', 'a']);
  });

  test('the hour that a clock change skips is not there to work in', async () => {
    const { summary } = await solveText(oneJob(3, '2027-03-28 04:00'), { ...berlin, start: '2027-03-28T01:00' });
    expect(summary.maxLateness).toBe(1);
  });

  test('work pauses over a night shift’s end, a weekend and a holiday', async () => {
    const calendar = {
      weekly: { fri: ['22:00-06:00'], mon: ['08:00-12:00'], tue: ['08:00-12:00'] },
      closed: ['2027-03-08'],
    };
    const { rows } = await solveText(oneJob(9, '2027-03-08'), { ...HOURS, start: '2027-03-05T12:00', calendar });
    expect(rows('schedule')).toMatchObject([
      { start: '2027-03-05T22:00:00+00:00', end: '2027-03-09T09:00:00+00:00', lateness: '9', status: 'late' },
    ]);
  });
});

test.each([
  ['a missing column', 'id,shade,due\na,red,5', {}, /processing_time.*shade/, [1]],
  ['two candidates', 'p,due,deadline\n1,5,6', {}, /"due", "deadline"/, [1]],
  ['every bad cell', `${HEADER}a,later,5\nb,-1,5\nc,,5\nd,1,x`, {}, /later/, [2, 3, 4, 5]],
  ['an unquoted decimal comma', `${HEADER}a,1,5,7`, {}, /4 cells/, [2]],
  ['an open quote', `${HEADER}a,1,5\n"b,1,5\n`, {}, /quot/, [3]],
  ['an empty file', '', {}, /empty/, undefined],
  ['1.200 with semicolons', 'p;d\n1.200;5', {}, /decimalMark/, [2]],
  ['no unit', oneJob(2, '2027-03-09'), {}, /unit/, undefined],
  ['days of unknown length', oneJob('2d', '2027-03-09'), {}, /hoursPerDay/, [2]],
  ['3/4/2027', oneJob('1h', '3/4/2027'), {}, /dateOrder/, [2]],
  ['both date orders', `${HEADER}a,1h,25/3/2027\nb,1h,3/25/2027`, {}, /dmy/, [3]],
  ['no such day', oneJob('1h', '2027-04-31'), {}, /2027-04-31/, [2]],
  ['a number among dates', `${HEADER}a,1h,2027-04-01\nb,1h,46000`, {}, /46000/, [3]],
  ['numbers with a dated start', oneJob(1, 46000), { start: '2027-03-01' }, /as dates/, undefined],
  ['a misspelt setting', oneJob(1, 1), { latejobs: 'reject' }, /_settings.json.*latejobs.*lateJobs/, undefined],
  ['an unknown zone', oneJob('1h', '2027-04-01'), { timeZone: 'Mars/Base' }, /IANA/, undefined],
  ['a calendar that never opens', oneJob('1h', '2027-04-01'), { calendar: { weekly: {} } }, /100 years/, undefined],
  ['totals past 2^53', HEADER + 'a,9000000000000000,1\n'.repeat(2), {}, /2\^53/, undefined],
  ['a negative weight, and "maybe"', 'p,d,weight,required\n1,1,-1,\n1,1,1,maybe', {}, /negative/, [2, 3]],
])('refuses %s', async (_, text, settings, message, lines) => {
  const { summary } = await solveText(text, settings);
  expect(summary.status).toBe('invalid');
  expect(summary.errors[0].message).toMatch(message);
  if (lines) expect(summary.errors.map(({ line }) => line)).toEqual(lines);
});

test('reports the first 100 problems, whichever column they are in', async () => {
  const { summary } = await solveText(`${HEADER}a,1,x\n${'a,x,1\n'.repeat(300)}`);
  expect(summary.errors.map(({ line }) => line)).toEqual(Array.from({ length: 100 }, (_, i) => i + 2));
});

test('the exact name wins over a synonym; priority and a mass are no weights; columns names the rest', async () => {
  const { summary } = await solveText('Ref,p,due_date,deadline,priority,Weight (kg)\na,1,5,6,1,9', {
    columns: { id: 'ref' },
  });
  expect(summary.columns).toEqual({ id: 'Ref', processing_time: 'p', due_date: 'due_date' });
  expect(summary.carriedColumns).toEqual(['deadline', 'priority', 'Weight (kg)']);
});

test('repeated ids and empty due dates are scheduled, with warnings', async () => {
  const { summary, column } = await solveText(`${HEADER}X1,9,\nX1,2,2`);
  expect(codes(summary.warnings)).toEqual(['no_due_date', 'repeated_id']);
  expect([column('due_date'), column('status')]).toEqual([
    ['2', ''],
    ['on_time', 'on_time'],
  ]);
});

test("a JSON file's settings beat the defaults, and overrides beat both", async () => {
  const text = '{"jobs":[{"p":1,"d":9}],"settings":{"start":2,"timeLimit":2}}';
  const overrides = { origin: 'flags', json: '{"timeLimit":3}' };
  const { summary } = await solveText(
    text,
    { start: 1, timeLimit: 1, lateJobs: 'reject' },
    { key: 'a.json', overrides },
  );
  expect(summary.settings).toEqual({ start: 2, timeLimit: 3, lateJobs: 'reject' });
});

test('no cells make it throw, or write what is not a number', async () => {
  const pieces = [
    '1',
    '0',
    '-',
    '.',
    ',',
    ':',
    '30',
    'e9',
    'h',
    'd',
    ' ',
    '/',
    '2027-03-01',
    'T',
    'PT',
    '9999',
    'Mar',
    'é',
  ];
  const cell = fc.array(fc.constantFrom(...pieces), { maxLength: 3 }).map((parts) => parts.join(''));
  const settings = fc.constantFrom({}, HOURS, { ...HOURS, calendar: { weekly: { mon: ['08:00-09:00'] } } });
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(cell, cell, cell), { maxLength: 2 }), settings, async (rows, chosen) => {
      const { summary, textOf } = await solveText(`p|d|r\n${rows.map((row) => row.join('|')).join('\n')}`, chosen);
      if (summary.status === 'invalid') expect(summary.errors).not.toEqual([]);
      else expect(textOf('schedule') + JSON.stringify(summary)).not.toMatch(/NaN|null|Infinity|\0/);
    }),
    { seed: 7, numRuns: 1500 },
  );
});

test.each([
  ['id,p,d\na,1,5\nTotal,1,5', 'total_row'],
  ['p,d\n1h,08:30', 'dates_as_numbers'],
  ['p,d\n1,46447.5', 'dates_as_numbers'],
  ['p,d\n1h,2027-03-02 00:00:00', 'due_at_midnight'],
  ['p,Due date,Due time\n1h,2027-03-02,14:00', 'combined_columns'],
  ['p,d\n1h,2027-03-02\n1h,0001-01-01', 'no_due_date'],
  ['p,d\n"1,200",5000', 'assumed_decimal_mark'],
  ['p,d,machine\n1,5,Saw\n1,5,saw', 'similar_machines'],
])('%j is solved with the warning %s', async (text, code) => {
  const { summary } = await solveText(text);
  expect([summary.status, codes(summary.warnings)]).toEqual(['optimal', [code]]);
});

test('a header may give the date order, and a weight may be money', async () => {
  const { rows } = await solveText('p,Due (dd/mm/yyyy),weight\n1h,03/04/2027 10:00,"$1,200.50"');
  expect(rows('schedule')).toMatchObject([{ due_date: '2027-04-03T10:00:00+00:00', weight: '1200.5' }]);
});

test('a unit that cannot be converted serves only for the whole file', async () => {
  expect((await solveText('p (µs),d (µs)\n5,9')).summary.status).toBe('optimal');
  expect((await solveText('p (months),d (days)\n5,9')).summary.errors[0].message).toMatch(/months/);
});

test('padding and invisible differences change neither ids nor machines', async () => {
  const { summary, column } = await solveText('p, d, id, machine\n1, 5, a, Säge 1\n1, 5, b, Sa\u0308ge\u00a01');
  expect([column('id'), summary.machines.length, summary.warnings]).toEqual([['a', 'b'], 1, []]);
});

test('lengths that borrow the unit of the due dates say so', async () => {
  const text = 'job,processing_time,due_in_days\na,8,1\n';
  expect((await solveText(text)).summary.warnings).toMatchObject([
    { code: 'missing_unit', choices: [{ unit: 'hours' }] },
  ]);
  expect((await solveText(text, { unit: 'hours', hoursPerDay: 8 })).summary).toMatchObject({
    lateJobs: 0,
    warnings: [],
  });
});

import { describe, expect, test } from 'vitest';
import { solveText } from '../solve-text.ts';
import { read } from './read.ts';
import { type Case, expectCase } from './reading.ts';

const COMBINED = ['combined_columns'];
const DAY = '2027-05-10';
const SHIFTS = { start: '2027-03-01T08:00', calendar: { weekly: { mon: ['08:00-16:00'], tue: ['08:00-16:00'] } } };

describe('the work that is left', () => {
  test.each<Case>([
    ['replaces the time and the set-up', 'p|setup_time|remaining_time|d / 8|2|1|5 / 8|2||5', { lengths: [1, 10] }],
    ['may stand alone in a row', 'Work|Remaining Work|Due / |3|5 / 2||5', { lengths: [3, 2], warnings: COMBINED }],
    [
      'is not skipped as unestimated',
      'p|remaining_time|d / |3|5 / ||5',
      { lengths: [3] },
      { defaultProcessingTime: 'skip' },
    ],
    ['is known in German', 'Aufwand|Restaufwand|Frist / 8|1|5', { lengths: [1] }],
    ['has the unit of the whole', `Duration (h)|Remaining work|Due / 8|2|${DAY}`, { lengths: [120], says: /in hours/ }],
    [
      'may have its own unit',
      `Duration (h)|Remaining (min)|Remaining work (min)|Due / 8||20|${DAY}`,
      { lengths: [20] },
    ],
    ['raises no warning if it changes nothing', 'Work|Remaining Work|Due / 8|8|5', { lengths: [8], warnings: [] }],
    ['is hours left, if never more than the whole', 'Duration (h)|Hours left|Due / 8|3|5', { lengths: [3] }],
    [
      'is not a countdown to the due date',
      `Duration (h)|Days remaining|Due / 8|7|${DAY}`,
      { lengths: [480], warnings: ['remaining_work'], firstChoice: { columns: { remaining_time: 'Days remaining' } } },
    ],
    [
      'is not a column that nobody fills in',
      'Work|Remaining Work|Due / 8|0|5 / 2|0|5',
      { lengths: [8, 2], warnings: ['remaining_work'] },
    ],
    ['comes before the progress', 'p|remaining_time|progress|d / 8|1|50%|5 / 8||50%|5', { lengths: [1, 4] }],
    ['is not shortened again', 'Remaining work|Progress|Due / 3|50%|5 / 0|100%|5', { lengths: [3] }],
  ])('%s', expectCase);
});

describe('the share that is done', () => {
  test.each<Case>([
    ['comes off the processing time, but not the set-up', 'p|Setup|% done|d / 8|1|25|5', { lengths: [7] }],
    ['is a fraction if no cell is above 1', 'p|% Complete|d / 8|0.25|5 / 8|1|5', { lengths: [6], says: /finished/ }],
    ['is a percentage if any cell is', 'p|Progress|d / 200|1|5 / 8|50|5', { lengths: [198, 4] }],
    ['finishes a job at 100%', 'id|p|Progress|d / a|8|100%|5 / b|8|0%|5', { ids: ['b'], warnings: ['finished_rows'] }],
    ['counts in full if every row is kept', 'p|Progress|d / 8|100%|5', { lengths: [8] }, { skipStatuses: [] }],
    [
      'is asked about if two columns give it',
      'p|Avancement|Fortschritt|d / 8|50%|25%|5',
      { lengths: [8], warnings: [], questions: ['remaining_work'] },
    ],
    ['is not a quantity that sales confirmed', 'p|Qty|Confirmed qty|d / 8|10|10|5', { lengths: [8], warnings: [] }],
    ['is no text', 'p|Progress|d / 8|On track|5', { lengths: [8], columns: { progress: null }, questions: [] }],
    ['is rounded up to the second', `Duration|Qty|Qty done|Due / 10 s|3|1|${DAY}`, { lengths: [7 / 60] }],
    ['is rounded up among plain numbers', 'p|Qty|Qty produced|d / 1|3|1|5', { lengths: [0.667], warnings: COMBINED }],
    ['is exact for pieces', 'Qty|Qty completed|Run time (min/pc)|Due (min) / 300|100|0.07|5', { lengths: [14] }],
    ['finishes a job at its quantity', 'id|p|Qty|Qty done|d / a|8|10|12|5 / b|8|10||5', { ids: ['b'], lengths: [8] }],
    ['is not read without a quantity', 'p|Qty done|d / 8|3|5', { lengths: [8], columns: { quantity_done: null } }],
  ])('%s', expectCase);
});

describe('a cell that earlier releases only carried is asked about, and not refused', () => {
  const asks = (lengths, column) => ({
    lengths,
    questions: ['unread_cell'],
    warnings: [],
    firstChoice: { columns: { [column]: null } },
  });
  test.each<Case>([
    ['a remaining time', 'p|remaining_time|d / 8|TBD|5 / 2|-1|5', asks([8, 2], 'remaining_time')],
    [
      'a remaining time in another measure',
      'p|remaining_time|d / 8|2h|5',
      { lengths: [8], questions: ['unread_cell'] },
    ],
    ['a progress', 'p|progress|d / 8|150|5 / 2|0|5', asks([8, 2], 'progress')],
    ['a quantity done', 'p|Qty|Qty done|d / 8||3|5 / 2|1|0|5', asks([8, 2], 'quantity_done')],
    ['a fixed start', `p|fixed_start|d / 8h|yes|${DAY}`, asks([480], 'fixed_start')],
  ])('%s', expectCase);
});

describe('running jobs', () => {
  test.each(['Running', 'In Progress', '30 - in progress', 'WIP', 'In Arbeit', 'en cours', 'läuft', '进行中'])(
    '%s is running',
    (status) =>
      expectCase('', `id|p|Setup|Status|d / a|8|1|${status}|5 / b|8|1|Open|5`, { running: ['a'], lengths: [8, 9] }),
  );

  test.each<Case>([
    ['a job that is not started is not', 'id|p|Status|d / a|8|Not started|5 / b|8|Active|5', { running: [] }],
    [
      'runningStatuses replaces the list',
      'id|p|Status|d / a|8|Running|5 / b|8|on saw|5',
      { running: ['b'] },
      { runningStatuses: ['On saw'] },
    ],
    [
      'a pool may have one on each machine',
      'id|p|Status|d / a|8|Running|5 / b|8|Running|5',
      { running: ['a', 'b'] },
      { machineCount: 2 },
    ],
    [
      'too many on one machine are asked about, and keep their set-up',
      'id|p|Setup|Machine|Status|d / a|8|1|Saw|Started|5 / b|8|1|Saw|Started|5 / c|8|1|Mill|Started|5',
      { running: ['c'], lengths: [9, 9, 8], questions: ['many_running'], says: /on "Saw".*"a" \(line \d+\), "b"/ },
    ],
    [
      'the question is closed by its choice',
      'p|Status|d / 8|Started|5 / 8|Started|5',
      { questions: [], warnings: [] },
      { runningStatuses: [] },
    ],
    [
      'a pin that has been met is no fault',
      'id|p|Status|fixed_start|d / a|8|Running|1|5',
      { running: ['a'] },
      { start: 2 },
    ],
  ])('%s', expectCase);
});

describe('a pin that cannot hold is an error at its line, with the remedy', () => {
  test.each([
    ['a,1h,2027-03-01T07:00,,', 'bad_pin', /"a" is pinned to 2027-03-01T07:00.*before the start.*running status/],
    ['a,1h,2027-03-01T16:00,,', 'bad_pin', /closed\. Pin it to 2027-03-02T08:00/],
    ['a,1h,2027-03-01T09:00,2027-03-02,', 'bad_pin', /before its release date, 2027-03-02/],
    [
      'b,3h,2027-03-01T14:00,,\na,1h,2027-03-02T08:30,,',
      'colliding_pins',
      /"a" .* taken by "b" \(line 2\)\. Pin it to 2027-03-02T09:00/,
    ],
    ['b,3h,,,running\na,1h,2027-03-01T10:00,,', 'colliding_pins', /taken by "b"/],
  ])('%s', async (rows, code, says) => {
    const lines = rows.split('\n').map((row) => `${row},${DAY}`);
    const { errors } = await read(['id,p,fixed_start,release_date,status,due', ...lines].join('\n'), SHIFTS);
    expect(errors).toEqual([
      { code, column: 'fixed_start', line: lines.length + 1, message: expect.stringMatching(says) },
    ]);
  });

  test('in a pool, only once every machine is taken', async () => {
    const text = 'id,p,d,fixed_start\na,4,9,1\nb,4,9,2\nc,4,9,5\n';
    expect((await read(text, { machineCount: 2 })).errors).toEqual([]);
    expect((await read(`${text}d,1,9,5`, { machineCount: 2 })).errors[0].message).toMatch(
      /all 2 machines are taken by "b".*"d"/,
    );
  });
});

test.each<Case>([
  ['ASAP is no gap', `p|Due / 1h|asap / 1h|A.S.A.P. / 1h|${DAY}`, { dues: ['', '', '2027-05-11T00:00'], warnings: [] }],
  ['ASAP is for due dates only', 'p|d|release_date / 1|2|ASAP', { errors: ['bad_number'] }],
  [
    'only its own name selects the fixed start',
    `p|Due|Planned start|Start / 1h|${DAY}|${DAY}|${DAY}`,
    { columns: { fixed_start: null } },
  ],
])('%s', expectCase);

describe('closed and open time', () => {
  const endsOf = async (settings) => {
    const { column } = await solveText('id,machine,p,d\na,Saw,10h,2027-04-01\nb,Mill,10h,2027-04-01', {
      ...SHIFTS,
      timeZone: 'Europe/Berlin',
      ...settings,
    });
    return column('end').map((end) => end.slice(5, 16));
  };
  test.each([
    [{ closed: ['2027-03-01T10:00/15:00'] }, ['03-02T15:00', '03-02T15:00']],
    [{ closed: ['2027-03-02/2027-03-08'] }, ['03-09T10:00', '03-09T10:00']],
    [
      { closed: ['2027-03-02'], machines: { Mill: { open: ['2027-03-06T08:00/2027-03-06T12:00'] } } },
      ['03-08T10:00', '03-06T10:00'],
    ],
    [
      { closed: ['2027-03-01T15:00Z/2027-03-01T17:00Z'], machines: { Mill: { calendar: {} } } },
      ['03-02T10:00', '03-01T20:00'],
    ],
    [
      { open: ['2027-03-01'], machines: { Saw: { closed: ['2027-03-01T16:00/24:00'] } } },
      ['03-02T10:00', '03-01T18:00'],
    ],
    [{ calendar: undefined, closed: ['2027-03-01'] }, ['03-02T10:00', '03-02T10:00']],
  ])('%j', async (settings, ends) => expect(await endsOf(settings)).toEqual(ends));

  test.each([
    [
      { closed: ['2027-03-03T15:00/2027-03-03T10:00'] },
      /closed\.0 is wrong: .* does not end after it begins\. Write the earlier/,
    ],
    [
      { machines: { Saw: { open: ['2027-03-06', '2027-02-30'] } } },
      /machines\.Saw\.open\.1 is wrong: write a real day/,
    ],
    [{ closed: ['2027-03-03T10:00'] }, /write a real day or stretch/],
    [{ open: ['10:00/15:00'] }, /write a real day or stretch/],
  ])('%j is refused', async (settings, says) => {
    expect((await read('p,d\n1h,2027-04-01', settings)).errors).toMatchObject([
      { code: 'bad_settings', message: expect.stringMatching(says) },
    ]);
  });

  test('beside numbers, a warning says that they are not used', async () => {
    expect((await read('p,d\n1,2', { closed: ['2027-03-01'] })).warnings).toMatchObject([{ code: 'calendar_unused' }]);
  });
});

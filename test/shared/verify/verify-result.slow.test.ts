import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solveFile } from '../../../shared/index.ts';
import { formatSummary } from '../../../shared/results/summary.ts';
import { verifyResult } from '../../../shared/verify/verify-result.ts';

const PLAIN = 'id,p,d\na,5,6\nb,4,10\nc,3,13\nd,2,13\n';
const WEIGHTED = 'id,p,d,weight\na,4,4,5\nb,2,4,2\nc,2,4,2\n';
const RELEASED = 'id,p,d,release_date\na,2,9,0\nb,2,3,1\nc,3,4,1\n';
const MACHINES = 'id,p,d,machine,note\nx,2,2,saw,=1+1\nx,3,4,saw,"é,""q"""\nx,3,4,drill,\n';
const CONFLICT = 'id,p,d,required\na,3,4,yes\nb,3,4,yes\nc,1,9,yes\nd,9,1,no\n';
const DATED = 'id,duration,due\na,6h,2027-03-26\nb,5h,2027-03-26\nc,90 min,2027-03-29 10:00\n';
const SHIFTS = {
  start: '2027-03-26T08:00',
  timeZone: 'Europe/Berlin',
  calendar: { weekly: { fri: ['08:00-12:00', '13:00-17:00'], mon: ['08:00-16:00'] } },
};

async function solved(text, settings = {}) {
  const overrides = { origin: 'the test', json: JSON.stringify(settings) };
  const { summary, files } = await solveFile({ key: 'jobs.csv', bytes: Buffer.from(text) }, { overrides });
  const tables = files.filter(({ name }) => name.endsWith('.csv'));
  const texts = tables.map(({ name, chunks }) => [name.slice(0, -4), Buffer.concat([...chunks()]).toString()]);
  return { summary: formatSummary(summary, 0), ...Object.fromEntries(texts) };
}

function verify(text, result, effort?) {
  const read = (path) => (result[path.slice(0, -4)] === undefined ? undefined : Buffer.from(result[path.slice(0, -4)]));
  return verifyResult(Buffer.from(text), { summaryText: result.summary, read }, effort);
}

describe('true results', () => {
  const job = fc.record({
    id: fc.constantFrom('a', 'b', '=x', "'=x", ' "é"', '007', 'two\nlines'),
    p: fc.nat(6),
    d: fc.option(fc.integer({ min: -2, max: 18 }), { freq: 12 }),
    machine: fc.constantFrom('saw', '@drill'),
    weight: fc.constantFrom(1, 2, 0.25, 7),
    required: fc.constantFrom('', '', '', '', 'x'),
    release_date: fc.nat(12),
    status: fc.constantFrom('', '-x', 'a;b'),
  });
  const optional = fc.subarray(['id', 'machine', 'weight', 'required', 'release_date', 'status']);
  const hour = (n) => new Date(Date.UTC(2027, 2, 26, 8 + 5 * n)).toISOString().slice(0, 16);

  test.each([
    ['numbers', {}, { p: (n) => n / 10, d: (n) => n / 10, release_date: (n) => n / 10 }],
    [
      'dates',
      { start: SHIFTS.start, timeZone: SHIFTS.timeZone },
      { p: (n) => `${n * 290} min`, d: hour, release_date: hour },
    ],
    ['shifts', SHIFTS, { p: (n) => `${n * 50} min`, d: hour, release_date: hour }],
  ])('with %s are confirmed in full, whatever the columns', async (_, settings, spell) => {
    const cell = (row, name) =>
      `"${String(row[name] === null ? '' : (spell[name]?.(row[name]) ?? row[name])).replaceAll('"', '""')}"`;
    const property = fc.asyncProperty(
      fc.array(job, { minLength: 1, maxLength: 9 }),
      optional,
      fc.constantFrom('append', 'soonest', 'reject'),
      async (rows, columns, lateJobs) => {
        const header = ['p', 'd', ...columns];
        const text = [header, ...rows.map((row) => header.map((name) => cell(row, name)))].join('\n');
        const result = await solved(text, { ...settings, lateJobs });
        expect(JSON.parse(result.summary).status, result.summary).not.toBe('invalid');
        const { problems, unconfirmed, confirmed } = await verify(text, result);
        expect({ problems, unconfirmed }).toEqual({ problems: [], unconfirmed: [] });
        expect(confirmed).not.toEqual([]);
      },
    );
    await fc.assert(property, { seed: 1968, numRuns: 200 });
  });

  test.each([
    ['limits', { maxLateness: '7 h' }],
    ['a pool', { machineCount: 2 }],
    ['limits in a pool', { machineCount: 2, maxLateness: 0 }],
    [
      'hours of a machine’s own',
      { machines: { saw: { count: 2, start: '2027-03-26T10:10' }, '@drill': { calendar: {} } } },
    ],
  ])('with %s have no fault', async (_, more) => {
    const rows = fc.array(fc.tuple(job, fc.option(fc.nat(30), { freq: 2 })), { minLength: 1, maxLength: 7 });
    const columns = fc.subarray(['machine', 'weight', 'required', 'release_date', 'latest_date']);
    const modes = fc.constantFrom('append', 'soonest', 'reject');
    const property = fc.asyncProperty(rows, columns, modes, async (given, optional, lateJobs) => {
      const header = ['p', 'd', ...optional];
      const date = (n) => (n === null ? '' : hour(n));
      const lines = given.map(([row, latest]) => {
        const cells = {
          ...row,
          p: `${row.p * 50} min`,
          d: date(row.d),
          release_date: date(row.release_date),
          latest_date: date(latest),
        };
        return header.map((name) => cells[name]);
      });
      const text = [header, ...lines].join('\n');
      const result = await solved(text, { ...SHIFTS, ...more, lateJobs });
      expect(JSON.parse(result.summary).status, result.summary).toMatch(/optimal|feasible/);
      expect((await verify(text, result)).problems).toEqual([]);
    });
    await fc.assert(property, { seed: 1983, numRuns: 100 });
  });

  test('a schedule that breaks a limit, or has more late jobs than the limits need, is caught', async () => {
    const rush = 'id,p,d\nbig,6,6\na,2,7\nb,2,8\nc,2,9\nd,2,11\n';
    const claiming = async (used, claimed, text = rush) => {
      const result = await solved(text, { maxLateness: used });
      const forged = JSON.parse(result.summary);
      forged.settings.maxLateness = claimed;
      return (await verify(text, { ...result, summary: JSON.stringify(forged) })).problems.join();
    };
    expect(await claiming(8, 8)).toBe('');
    expect(await claiming(8, 7)).toMatch(/"big" ends after its limit, 13/);
    const withRaisedLimit = `${rush}overdue,0,-20\n`;
    expect(await claiming(8, 8, withRaisedLimit)).toBe('');
    expect(await claiming(8, 7, withRaisedLimit)).toMatch(/"big" ends after its limit, 13/);
    expect(await claiming(3, 8)).toMatch(/lowerBound is 3, but a schedule reaches 1/);
  });

  test('a promise that gives way to maxLateness is caught, though the result warns of missed limits', async () => {
    const text = 'id,p,d,latest_date\nnew,4,2,  \npromised,10,5,99\n';
    const result = await solved(text, { maxLateness: 0 });
    const [schedule, lateness] = [result.schedule, result.lateness].map((table) => table.replace(',99', ',10'));
    const doctored = { ...result, schedule, lateness };
    expect((await verify(text, result)).problems).toEqual([]);
    expect((await verify(text.replace('99', '10'), doctored)).problems.join()).toContain(
      '"promised" ends after its limit, 10',
    );
  });

  test('a refusal is confirmed', async () => {
    const text = 'id,p,d\na,soon,4\n';
    expect((await verify(text, await solved(text))).confirmed[0]).toContain('cannot be read');
  });

  test('an optimum beyond the effort allowed is reported as not confirmed', async () => {
    const findings = await verify(WEIGHTED, await solved(WEIGHTED), { steps: 0 });
    expect(findings.problems).toEqual([]);
    expect(findings.unconfirmed.join()).toMatch(/late weight below 4.*cannot finish sooner/);
  });
});

describe('doctored results', () => {
  const REJECT = { lateJobs: 'reject' };
  const HUGE = `p,d\n${'100000000000001,0\n'.repeat(30)}`;

  test.each([
    ['a start', PLAIN, {}, 'schedule', '2,c,4,7', '2,c,3,7', 'line 3: start is "3", but should be 4'],
    ['a duration', PLAIN, {}, 'schedule', '0,4,4,10', '0,4,3,10', 'processing_time'],
    ['a status', PLAIN, {}, 'schedule', '8,late', '8,on_time', 'status'],
    ['a dropped job', PLAIN, {}, 'schedule', /4,a.*\n/, '', '"a", on line 2 of the input, is missing'],
    ['a doubled job', PLAIN, {}, 'schedule', '4,a', '4,b', 'scheduled twice'],
    ['a broken quote', PLAIN, {}, 'schedule', '4,a', '4,"a', 'quote'],
    ['a reason', PLAIN, {}, 'lateness', 'overload', 'too_long', 'reason'],
    ['an offer', PLAIN, {}, 'lateness', 'overload,14', 'overload,13', 'earliest_due_date'],
    ['a hidden late job', PLAIN, {}, 'lateness', /a,5.*\n/, '', 'number of rows'],
    ['a hidden rejection', PLAIN, REJECT, 'lateness', /a,5.*\n/, '', 'number of rows'],
    ['a rejected job that runs', PLAIN, REJECT, 'schedule', /$/, '4,a,9,14,5,6,8,late\n', 'to be rejected'],
    ['a frontier total', PLAIN, {}, 'frontier', '2,c,5', '2,c,4', 'total_processing_time'],
    ['a frontier job', PLAIN, {}, 'frontier', '2,c', '2,a', 'next shortest'],
    ['a short frontier', PLAIN, {}, 'frontier', '3,b,9\n', '', 'ends before'],
    ['a lost file', PLAIN, {}, 'summary', 'frontier.csv', 'other.csv', 'missing'],
    ['a count', PLAIN, {}, 'summary', '"lateJobs":1', '"lateJobs":0', 'lateJobs is 0'],
    ['a total', PLAIN, {}, 'summary', '"all":14', '"all":13', 'totalProcessingTime.all'],
    ['a missing total', PLAIN, {}, 'summary', '"maxLateness":8,', '', 'maxLateness is missing'],
    ['a digit past 2^53', HUGE, {}, 'summary', '46500000000000465', '46500000000000464', 'totalTardiness'],
    ['an unproved optimum', PLAIN, {}, 'summary', '"lowerBound":1', '"lowerBound":0', 'should be feasible'],
    [
      'a false refusal',
      'p,d\n1,2\n',
      {},
      'summary',
      /"optimal"(.*)"errors":\[/,
      '"invalid"$1"errors":[{"code":"x","message":"y"}',
      'can be read',
    ],
    ['a cut summary', PLAIN, {}, 'summary', /}\n$/, '', 'not JSON'],
    ['another file', PLAIN, {}, 'summary', '"size":', '"size":1', 'bytes'],
    ['a late weight', WEIGHTED, {}, 'summary', '"lateWeight":4', '"lateWeight":2', 'lateWeight'],
    ['a start before release', RELEASED, {}, 'schedule', '1,b,1,3', '1,b,0,2', 'start'],
    ['a carried cell', MACHINES, {}, 'schedule', "'=1+1", '=1+1', 'no such job'],
    ["a machine's count", MACHINES, {}, 'summary', '"optimal","jobs":1', '"optimal","jobs":2', 'machine "drill"'],
    ['work in a break', DATED, SHIFTS, 'schedule', 'T14:00:00+01:00', 'T13:00:00+01:00', 'end'],
    ["a conflict's size", CONFLICT, {}, 'summary', '"missesBy":2', '"missesBy":3', 'not true'],
    ['a group that fits', CONFLICT, {}, 'summary', '["a","b"],"lines":[2,3]', '["a","c"],"lines":[2,4]', 'not true'],
    [
      'an optional job in a conflict',
      CONFLICT,
      {},
      'summary',
      '["a","b"],"lines":[2,3]',
      '["a","d"],"lines":[2,5]',
      'no required job',
    ],
  ])('%s is caught', async (_, text, settings, file, from, to, complaint) => {
    const result = await solved(text, settings);
    expect((await verify(text, result)).problems).toEqual([]);
    const findings = await verify(text, { ...result, [file]: result[file].replace(from, to) });
    expect(findings.problems.join('\n')).toContain(complaint);
  });

  /** A result that is consistent in every cell but not the best: solved with one job forced to be on time. */
  async function forcing(text, id) {
    const [header, ...rows] = text.trim().split('\n');
    const forced = [`${header},required`, ...rows.map((row) => `${row},${row.startsWith(id) ? 'yes' : 'no'}`)];
    const result = await solved(forced.join('\n'));
    const input = forced.join('\n').replace('yes', 'no ');
    return { input, unforced: { ...result, schedule: result.schedule.replace('yes', 'no') } };
  }

  test.each([
    ['more late jobs', 'id,p,d\na,4,4\nb,2,4\nc,2,4\n', 'a', 'lowerBound is 2, but a schedule reaches 1'],
    ['more processing time', PLAIN, 'a', 'finishes its on-time jobs at 9'],
    ['more late weight', WEIGHTED, 'b', 'lowerBound is 5, but a schedule reaches 4'],
    ['a later finish with release dates', RELEASED, 'c', 'finishes its on-time jobs at 5'],
  ])('a consistent schedule with %s is caught', async (_, text, id, complaint) => {
    const { input, unforced } = await forcing(text, id);
    expect((await verify(input, unforced)).problems.join()).toContain(complaint);
  });

  test('a late required job is caught', async () => {
    const text = 'id,p,d,required\na,4,4,no \nb,2,4,no\n';
    const result = await solved(text);
    const doctored = { ...result, schedule: result.schedule.replace('late,no', 'late,yes') };
    expect((await verify(text.replace('no ', 'yes'), doctored)).problems.join()).toContain('required but not on time');
  });
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solveFile } from '../../../../shared/index.ts';
import { closedPeriods } from '../../../../shared/results/html/closed-time.ts';
import { sampleLoad } from '../../../../shared/results/html/load.ts';
import { stringOf } from '../../../../shared/results/html/markup-writer.ts';
import { reportPage } from '../../../../shared/results/html/page.ts';
import { number } from '../../../../shared/results/words/numbers.ts';
import { solveSource } from '../../../../shared/solve-file.ts';
import { HEADER, solveText } from '../../solve-text.ts';
import { example, manyJobs, plantReport, reportOf } from './pages.ts';

const words = (html) =>
  html
    .replace(/<(style|script)>.*?<\/\1>/gs, '')
    .replace(/(<[^>]*>|\s)+/g, ' ')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));

async function planOf(text, settings = {}) {
  const defaults = [{ origin: '_settings.json', json: JSON.stringify(settings) }];
  return (await solveSource({ key: 'a.csv', bytes: Buffer.from(text) }, { defaults })).plan;
}

describe('what the page says', () => {
  test('the worked example', async () => {
    const page = words(await reportOf(example('worked-example.csv')));
    expect(page).toContain(
      '1 of 4 jobs is late In file order 1 would be late (by up to 1), and in due-date order 1 (by up to 1). Proved optimal.',
    );
    expect(page).toContain('Total processing time 14 9 on time, 5 late');
    expect(page).toContain('If rushed alone Overtime to save it 1 14 8 6 5 overload 14 1');
    expect(page).toContain('Overload of 1 at 13');
    expect(page).toContain('3 jobs on time in 9');
  });

  test('dates are local, and a due day is the one in the file', async () => {
    const page = words(await plantReport());
    expect(page).toContain('Start: Mon 1 Mar 2027, 06:00');
    expect(page).toContain(
      'W4118 Halvik Hydraulics Thu 4 Mar, 07:00 5.3 days Fri 26 Feb, 24:00 Lathe 10 h already overdue',
    );
    expect(page).toContain('“Duration (h)” as processing_time');
  });

  test('rejected jobs are listed but not drawn', async () => {
    const html = await reportOf(example('worked-example.csv'), { lateJobs: 'reject' });
    expect(words(html)).toContain('1 of 4 jobs is rejected');
    expect(html).not.toContain('class="late-row"');
  });

  test('weights change the claim, and there is no frontier', async () => {
    const page = words(await reportOf(example('weights-and-releases.csv')));
    expect(page).toContain('keeps the required jobs on time has less late weight');
    expect(page).not.toContain('frontier.csv');
  });

  test('an unproved schedule is not called optimal', async () => {
    const text = example('weights-and-releases.csv');
    const { summary } = await solveText(text);
    const page = words(
      stringOf(reportPage({ ...summary, status: 'feasible', lowerBound: 789.999 }, await planOf(text))),
    );
    expect(page).toMatch(/Not proved optimal.*between 789.999 and 790/);
    expect(page).not.toContain('Proved optimal');
    expect(words(stringOf(reportPage({ ...summary, status: 'unknown' })))).toContain('No schedule was found in time');
  });

  test.each([
    [HEADER, /The file has no jobs/],
    [`${HEADER}a,1,5\n`, /Every job is on time/],
    [`${HEADER}a,1,5\na,1,5\n`, /Warning \(line 3, id\): The id/],
    [`${HEADER}a,soon,5\nb,-1,5\n`, /could not be read.*What to fix.* 2 processing_time .*soon.* 3 processing_time/],
    ['id,p,d,required\na,3,4,yes\nb,3,4,yes\n', /required jobs cannot all be on time.*misses by at least 2/],
  ])('%j', async (text, expected) => {
    expect(words(await reportOf(text))).toMatch(expected);
  });
});

describe('size', () => {
  test('many jobs are grouped, and the page says so', async () => {
    const html = await reportOf(manyJobs(100_000));
    expect(html.length).toBeLessThan(200_000);
    expect(html).toMatch(/Showing 100 of [\d,]+; lateness.csv/);
    expect(html).toContain('each bar is a run of consecutive jobs');
  });

  test('10,000 machines with long names that all need escaping stay under 1 MB', async () => {
    const html = await reportOf(manyJobs(30_000, 10_000, '<'.repeat(200)));
    expect(Buffer.byteLength(html)).toBeLessThan(1e6);
    expect(html).toContain('the worst 12 of 10,000 machines');
  });
});

const smallJobs = fc.array(fc.tuple(fc.nat(9), fc.option(fc.integer({ min: -5, max: 40 })), fc.nat(20)), {
  minLength: 1,
});

test('zero lengths, overdue jobs and missing due dates leave no broken number', async () => {
  const property = fc.asyncProperty(smallJobs, fc.boolean(), fc.boolean(), async (jobs, isDated, rejects) => {
    const point = (hour) => (isDated ? new Date(Date.UTC(2027, 2, 27, hour)).toISOString() : hour);
    const rows = jobs.map(([p, d, r]) => `${p},${d === null ? '' : point(d)},${point(r)}`);
    const shifts = { timeZone: 'Europe/Berlin', calendar: { weekly: { sat: ['22:00-06:00'] } } };
    const settings = { start: point(0), unit: 'hours', lateJobs: rejects ? 'reject' : 'append' };
    const html = await reportOf(`p,d,release_date\n${rows.join('\n')}`, { ...settings, ...(isDated && shifts) });
    expect(html).toContain('Load against due dates');
    expect(html).not.toMatch(/NaN|Infinity|undefined/);
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test('each load sample is the work due by its point', async () => {
  const property = fc.asyncProperty(smallJobs, async (jobs) => {
    const plan = await planOf(`p,d\n${jobs.map(([p, d]) => `${p * 50},${d === null ? '' : d * 7}`).join('\n')}`);
    for (const { point, load } of sampleLoad(plan, plan.machines[0])) {
      expect(load).toBe(jobs.reduce((sum, [p, d]) => (d !== null && d * 7 <= point ? sum + p * 50 : sum), 0));
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

test('closed time is what lies between the shifts', async () => {
  const calendar = { weekly: { mon: ['08:00-12:00', '13:00-17:00'], tue: ['08:00-12:00'] } };
  const { jobs } = await planOf('p,d\n11h,2027-03-02\n', { start: '2027-03-01T00:00', calendar });
  const at = (hour) => Date.UTC(2027, 2, 1, hour);
  expect(closedPeriods(jobs.machines[0], at(48), 10)).toEqual(
    [
      [0, 8],
      [12, 13],
      [17, 32],
      [36, 48],
    ].map((hours) => hours.map(at)),
  );
  expect(closedPeriods(jobs.machines[0], at(48), 2)).toBeUndefined();
});

test('numbers are grouped, and small ones do not round to zero', () => {
  expect([1234567.891, -1000, 0.00012345, 0].map(number)).toEqual(['1,234,567.89', '-1,000', '0.000123', '0']);
});

test('a plan with dates says when no shifts are set', async () => {
  const says = async (settings) => {
    const { files } = await solveFile('hours,due\n1,2999-01-01', { settings });
    return Buffer.concat([...files.at(-1).chunks()]).includes('no shifts, so work never stops');
  };
  expect([await says({}), await says({ calendar: { weekly: { mon: ['08:00-16:00'] } } })]).toEqual([true, false]);
});

test('a plan at the edge of the exact numbers has a report', async () => {
  const start = Number.MAX_SAFE_INTEGER - 4;
  const { files } = await solveFile('p,d\n1,\n1,', { settings: { start } });
  expect(Buffer.concat([...files.at(-1).chunks()]).toString()).toContain('Every job is on time');
});

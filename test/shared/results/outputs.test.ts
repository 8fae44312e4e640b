import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatSummary, solveFile } from '../../../shared/index.ts';
import { verifyResult } from '../../../shared/verify/verify-result.ts';

const KINDS = ['schedule', 'lateness', 'frontier', 'report'];
const JOBS = 'id,p,d\na,5,6\nb,4,10\nc,3,13\nd,2,13\n';

async function solved(settings, text = JOBS) {
  const { summary, files } = await solveFile(text, { settings });
  const contents = new Map(files.map(({ name, chunks }) => [name, Buffer.concat([...chunks()])]));
  const verify = (stated = summary) =>
    verifyResult(Buffer.from(text), { summaryText: formatSummary(stated), read: (path) => contents.get(path) });
  return { summary, contents, verify };
}

test('any choice of outputs gives just those files, the same tables and figures, and a result that verifies', async () => {
  const property = fc.asyncProperty(
    fc.shuffledSubarray(KINDS),
    fc.constantFrom('append', 'reject'),
    async (outputs, lateJobs) => {
      const [all, some] = [await solved({ lateJobs }), await solved({ lateJobs, outputs })];
      expect(Object.keys(some.summary.files)).toEqual(KINDS.filter((kind) => outputs.includes(kind)));
      expect([...some.contents.keys()]).toEqual(Object.values(some.summary.files));
      expect({ ...some.summary, files: 0, settings: 0 }).toEqual({ ...all.summary, files: 0, settings: 0 });
      for (const [name, bytes] of some.contents)
        if (name.endsWith('.csv')) expect(bytes).toEqual(all.contents.get(name));
      const { problems, confirmed, unconfirmed } = await some.verify();
      expect([problems, confirmed.length > 0]).toEqual([[], outputs.includes('schedule')]);
      expect(unconfirmed).toEqual(
        outputs.includes('schedule') ? [] : [expect.stringContaining('Add schedule to outputs')],
      );
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('from the schedule alone, verify still finds a wrong figure, a missing job and a missing file', async () => {
  const { summary, contents, verify } = await solved({ outputs: ['schedule'] });
  const problemsOf = async (stated) => (await verify(stated)).problems.join();
  expect(await problemsOf({ ...summary, lateJobs: 0 })).toContain('lateJobs');
  expect(await problemsOf({ ...summary, settings: { outputs: KINDS } })).toContain('lateness: the file is missing');
  contents.set('schedule.csv', Buffer.from(`${contents.get('schedule.csv')}`.replace(/.*\n$/, '')));
  expect(await problemsOf(summary)).toContain('"a", on line 2 of the input, is missing');
});

test('a report by itself keeps its charts, and names no file that is not there', async () => {
  const rows = Array.from({ length: 600 }, (_, job) => `${job},2,${job}\n`);
  const { contents } = await solved({ outputs: ['report'] }, `id,p,d\n${rows.join('')}`);
  const report = `${contents.get('report.html')}`;
  expect(report).toMatch(/add lateness to the outputs.*Least machine time.*add schedule to the outputs/s);
  expect(report).not.toContain('.csv');
});

test('a report without a schedule has no links', async () => {
  const { summary, contents } = await solved({}, 'id,p,d,required\na,2,1,yes\n');
  expect([summary.status, `${contents.get('report.html')}`.includes('<nav>')]).toEqual(['infeasible', false]);
});

test('the workbook and the trade-off keep their own settings, and a refusal follows outputs if it can', async () => {
  const kindsOf = async (...args) => Object.keys((await solved(...args)).summary.files);
  expect(await kindsOf({ outputs: [], workbook: true, tradeoff: true })).toEqual(['tradeoff', 'workbook']);
  expect(await kindsOf({ outputs: ['schedule'] }, 'id,p,d\na,soon,1\n')).toEqual([]);
  const { summary } = await solved({ outputs: ['workbook'] });
  expect(summary).toMatchObject({ status: 'invalid', files: { report: 'report.html' } });
  expect(summary.errors[0].message).toMatch(/outputs\.0 is wrong: .*workbook are settings of their own/);
});

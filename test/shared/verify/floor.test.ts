// Each result here is right for other jobs or another previous plan, and so must be caught.
import { expect, test } from 'vitest';
import { formatSummary } from '../../../shared/index.ts';
import { verifyResult } from '../../../shared/verify/verify-result.ts';
import { solveText } from '../solve-text.ts';

async function problemsWith(text, { summary, read }, changes = {}, files = {}) {
  const summaryText = formatSummary({ ...summary, ...changes, settings: { ...summary.settings, ...changes.settings } });
  const findings = await verifyResult(Buffer.from(text), {
    summaryText,
    read: (path) => (path in files ? files[path] : read(path)),
  });
  return findings.problems.join('\n');
}

test('a running job that does not go on', async () => {
  const text = 'id,p,d,status\na,1,1,\nb,5,9,Running\n';
  const ignoring = await solveText(text, { runningStatuses: [] });
  expect(await problemsWith(text, ignoring, { settings: { runningStatuses: undefined } })).toMatch(
    /"b" is running, but does not go on first/,
  );
});

test('a result of an earlier release, which knew no running jobs, still verifies', async () => {
  const text = 'id,p,d,status,remaining_time\na,1,1,,\nb,5,9,Running,2\n';
  const old = await solveText(text, { runningStatuses: [], columns: { remaining_time: null } });
  expect(
    await problemsWith(text, old, { version: '0.2.0', settings: { runningStatuses: undefined, columns: undefined } }),
  ).toBe('');
});

test('a pin that was not kept', async () => {
  const text = 'id,p,d,fixed_start\na,3,3,\nb,1,9,2\n';
  const ignoring = await solveText(text, { columns: { fixed_start: null } });
  expect(await problemsWith(text, ignoring, { settings: { columns: {} } })).toMatch(/"b" has left its fixed start/);
});

test('an ASAP job that waits', async () => {
  const waiting = await solveText('id,p,d\na,3,9\nb,1,    \n');
  expect(await problemsWith('id,p,d\na,3,9\nb,1,ASAP\n', waiting)).toMatch(
    /"b" is wanted as soon as possible, and could end at 1/,
  );
});

const MONDAY = 'id,p,d\nold,5,5\nnext,1,30\n';
const TUESDAY = `${MONDAY}new,2,4\nsoon,1,3\n`;

test('a frozen job that was overtaken', async () => {
  const result = await solveText(TUESDAY, {}, { previous: await solveText(MONDAY) });
  expect(await problemsWith(TUESDAY, result)).toBe('');
  expect(await problemsWith(TUESDAY, result, { settings: { freeze: 6 } })).toMatch(
    /"new" goes before a job that is running or frozen.*"old" is frozen, but has changed places/s,
  );
});

test('changes that are wrong, missing or miscounted, and a previous plan that is lost', async () => {
  const result = await solveText(TUESDAY, {}, { previous: await solveText(MONDAY) });
  const edited = Buffer.from(result.textOf('changes').replace('now_late', 'later'));
  expect(await problemsWith(TUESDAY, result, {}, { 'changes.csv': edited })).toMatch(
    /"old" did not change in this way.*is missing/s,
  );
  expect(await problemsWith(TUESDAY, result, { changes: { ...result.summary.changes, new: 1 } })).toMatch(
    /changes.new is 1/,
  );
  expect(await problemsWith(TUESDAY, result, {}, { 'previous.csv': undefined })).toMatch(/previous plan is missing/);
});

test('a job that turned late for nothing', async () => {
  const text = 'id,p,d\nold,5,5\nnew,2,4\n';
  const [previous, afresh] = await Promise.all(['id,p,d\nold,5,5\n', text].map((each) => solveText(each)));
  const { summary } = await solveText(text, {}, { previous });
  const changes = {
    ...afresh.summary,
    files: { ...afresh.summary.files, changes: 'changes.csv', previous: 'previous.csv' },
    previous: summary.previous,
    changes: { ...summary.changes, now_late: 1 },
    nowLateIsMinimal: true,
  };
  const files = {
    'previous.csv': previous.read('schedule.csv'),
    'changes.csv': Buffer.from('id,change,previous_end,end\nnew,new,,2\nold,now_late,5,7\n'),
  };
  expect(await problemsWith(text, afresh, changes, files)).toMatch(/fewer than 1 jobs need turn late/);
});

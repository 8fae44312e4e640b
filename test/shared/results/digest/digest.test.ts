import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { buildDigest, digestEntry } from '../../../../shared/results/digest/digest.ts';
import { DIGEST_FILES } from '../../../../shared/results/digest/files.ts';
import { HEADER, solveText } from '../../solve-text.ts';

const RUN = { id: 'run', startedAt: '2027-03-01T02:00:00Z', finishedAt: '2027-03-01T02:05:00Z' };
const render = (digest, extension) => DIGEST_FILES.find((file) => file.extension === extension).render(digest);
const entry = async (key, rows) => digestEntry(key, (await solveText(HEADER + rows)).summary);

const digest = buildDigest(RUN, [
  await entry('fine.csv', 'a,1,5\n'),
  await entry('=late.csv', 'a,2,5\nb,9,5\n'),
  await entry('bad.csv', 'a,x,5\nb,y,5\n'),
  { key: 'slow.csv', status: 'missing' },
  { key: 'fault.csv', status: 'dead-lettered', problem: 'Out of memory.' },
]);

test('files are worst first, with totals', () => {
  const { files, totals } = JSON.parse(render(digest, 'json'));
  expect(files.map(({ key }) => key)).toEqual(['fault.csv', 'slow.csv', 'bad.csv', '=late.csv', 'fine.csv']);
  expect(totals).toMatchObject({ files: 5, jobs: 3, lateJobs: 1, byStatus: { optimal: 2, missing: 1, unknown: 0 } });
  expect(files[2].problem).toMatch(/^Line 2: .*\(and 1 more\)$/);
});

test('the CSV has every file, and no formula', () => {
  const rows = parse(render(digest, 'csv'), { bom: true, columns: true });
  expect(rows).toHaveLength(5);
  expect(rows[1]).toMatchObject({ status: 'missing', jobs: '' });
  expect(rows[3]).toMatchObject({ key: "'=late.csv", late_jobs: '1', total_processing_time: '11' });
});

test('the page says what failed', () => {
  expect(render(digest, 'html')).toMatch(/3 of 5 files have no schedule.*Out of memory.*moore redrive/s);
  expect(render(buildDigest(RUN, []), 'html')).toContain('There were no job files');
});

test('the page stays under 1 MB for 100,000 files with long keys and problems', () => {
  const long = '<'.repeat(400);
  const entries = Array.from({ length: 100_000 }, (_, index) => ({
    key: `${index}${long}`,
    ...(index % 2 ? { status: 'invalid', problem: long } : { status: 'optimal', lateJobs: index }),
  }));
  const html = render(buildDigest(RUN, entries), 'html');
  expect(Buffer.byteLength(html)).toBeLessThan(1e6);
  expect(html).toContain('The first 250 of 50,000 files');
});

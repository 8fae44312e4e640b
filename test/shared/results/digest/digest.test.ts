import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { digestEntry } from '../../../../shared/results/digest/digest.ts';
import { digestCsv, digestJson } from '../../../../shared/results/digest/files.ts';
import { compareKeys, mergeSorted, worstFirst } from '../../../../shared/results/digest/order.ts';
import { HEADER, solveText } from '../../solve-text.ts';
import { digestFor, streamOf } from './digests.ts';

const joined = async (pieces) => (await Array.fromAsync(pieces)).join('');
const entry = async (key, rows) => digestEntry(key, (await solveText(HEADER + rows)).summary, `${key}/`);
const late = (key, lateJobs) => ({ key, status: 'optimal', jobs: 10, lateJobs });

const entries = [
  await entry('fine #1.csv', 'a,1,5\n'),
  await entry('=late.csv', 'a,2,5\nb,9,5\n'),
  await entry('../bad.csv', 'a,x,5\nb,y,5\n'),
  { key: 'slow.csv', status: 'missing' },
  { key: 'fault.csv', status: 'dead-lettered', problem: 'Out of memory.' },
].sort(worstFirst);
const { head, page } = await digestFor(entries);

test('files are worst first, with totals', async () => {
  const { files, totals } = JSON.parse(await joined(digestJson(head, streamOf(entries))));
  expect(files.map(({ key }) => key)).toEqual(['fault.csv', 'slow.csv', '../bad.csv', '=late.csv', 'fine #1.csv']);
  expect(totals).toMatchObject({ files: 5, jobs: 3, lateJobs: 1, byStatus: { optimal: 2, missing: 1, unknown: 0 } });
  expect(files[2].problem).toMatch(/^Line 2: .*\(and 1 more\)$/);
});

test('the CSV has every file, and no formula', async () => {
  const rows = parse(await joined(digestCsv(head, streamOf(entries))), { bom: true, columns: true });
  expect(rows).toHaveLength(5);
  expect(rows[1]).toMatchObject({ status: 'missing', jobs: '' });
  expect(rows[3]).toMatchObject({ key: "'=late.csv", late_jobs: '1', total_processing_time: '11' });
});

test('the page says what failed, and links to each report that a browser can reach', async () => {
  expect(page).toMatch(/3 of 5 files have no schedule.*Out of memory.*moore redrive/s);
  expect(page.match(/(?<=href=")[^"]*/g)).toEqual([
    '../../%3Dlate.csv/report.html',
    '../../fine%20%231.csv/report.html',
  ]);
  expect((await digestFor([])).page).toContain('There were no job files');
});

test('each kind of change is found, and nothing else', async () => {
  const invalid = (key) => ({ key, status: 'invalid' });
  const changed = (key) => ({ key, status: 'changed' });
  const nights = [
    [late('same', 1), late('same', 1)],
    [invalid('still bad'), invalid('still bad')],
    [late('caught changing', 1), changed('caught changing')],
    [changed('settled'), late('settled', 3)],
    [late('failing', 1), invalid('failing')],
    [invalid('mended'), late('mended', 2)],
    [late('more-late', 1), late('more-late', 4)],
    [late('fewer-late', 1), late('fewer-late', 0)],
    [late('gone', 1), undefined],
    [undefined, late('new', 1)],
  ];
  const [before, now] = [0, 1].map((night) => nights.flatMap((pair) => pair[night] ?? []));
  const { changes, page } = await digestFor(now, before);
  expect(changes.map(({ kind }) => kind)).toEqual(changes.map(({ key }) => key));
  expect(changes).toHaveLength(6);
  expect(page).toMatch(/More late jobs<.*1 of 10 late.*4 of 10 late/);
  expect((await digestFor(now, now)).page).toContain('Nothing has changed');
});

test('the page stays under 1 MB, with the worst files, for 100,000 with long keys and problems', async () => {
  const long = '<'.repeat(400);
  const many = Array.from({ length: 100_000 }, (_, index) => ({
    key: `${index}${long}`,
    ...(index % 2 ? { status: 'invalid', problem: long } : { status: 'optimal', lateJobs: index }),
  }));
  const { page } = await digestFor(many, []);
  expect(Buffer.byteLength(page)).toBeLessThan(1e6);
  expect(page).toMatch(/The first 250 of 50,000 files.*New: 100,000.*>99,998</s);
});

test('keys compare as their UTF-8 bytes do', () => {
  const key = fc.string({ unit: fc.constantFrom('a', 'B', 'é', '\uff21', '😀', '😁'), maxLength: 3 });
  fc.assert(
    fc.property(key, key, (a, b) => Math.sign(compareKeys(a, b)) === Buffer.compare(Buffer.from(a), Buffer.from(b))),
  );
});

test('merging sorted lists sorts them all', async () => {
  const ascending = (a, b) => a - b;
  await fc.assert(
    fc.asyncProperty(fc.array(fc.array(fc.nat(20))), async (lists) => {
      const merged = mergeSorted(
        lists.map((list) => streamOf(list.sort(ascending))),
        ascending,
      );
      expect(await Array.fromAsync(merged)).toEqual(lists.flat().sort(ascending));
    }),
  );
});

import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { solveFile } from '../../shared/index.ts';
import { MARKUP, manyJobs } from '../shared/results/html/pages.ts';
import { openPlanner } from './planner.ts';

const UNCLEAR = 'Order,Duration,Due,Status\nA,90,03/04/2127,open\nB,30,04/04/2127,Packed\n';

test('a planner answers each question in place, and the saved settings read the file the same way', async () => {
  const { page, choose, says, press, enter, download, violations } = await openPlanner();
  await choose({ 'orders.csv': UNCLEAR });
  await says('could not be read');
  expect(await violations()).toEqual([]);
  await press(/Day first/);
  await press('Times are minutes');
  await says('Every job is on time');
  await press('Units and dates');
  await enter('Finished states', 'packed');
  await page.getByText('100% of 1').waitFor();
  await page.getByText('To keep every row, choose below.').waitFor();

  const settings = JSON.parse((await download('_settings.json')).toString());
  expect(settings).toEqual({ dateOrder: 'dmy', unit: 'minutes', skipStatuses: ['packed'], timeZone: 'Europe/Berlin' });
  expect((await solveFile(UNCLEAR, { settings })).summary).toMatchObject({ jobs: 1, totalProcessingTime: { all: 90 } });
});

test('each column says what it was taken for, and a list changes that', async () => {
  const { page, choose, says } = await openPlanner();
  await choose({ 'a.csv': 'Job,Duration,Due,Hoped for,Machine\na,5,9,6,Saw\nb,4,9,8,Mill\n' });
  await says('Every job is on time');
  const column = (header) => page.getByRole('combobox', { name: header });
  expect(await column('Due').first().inputValue()).toBe('due_date');
  expect(await page.locator('.preview tbody tr').first().innerText()).toMatch(/a\s+5\s+9\s+6\s+Saw/);
  await column('Hoped for').selectOption('Due date');
  await page.locator('.preview th').last().getByRole('combobox').selectOption('Not used');
  await says('1 of 2 jobs is late');
  expect(await page.locator('.preview select').evaluateAll((lists) => lists.map(({ value }) => value))).toEqual([
    'id',
    'processing_time',
    '',
    'due_date',
    '',
  ]);
});

test('takes pasted cells, a dropped file, gzip, another encoding and a workbook with its settings', async () => {
  const { page, choose, says } = await openPlanner();
  const send = (type, text) =>
    page.evaluate(
      ([name, content]) => {
        const data = new DataTransfer();
        if (name === 'paste') data.setData('text/plain', content);
        else data.items.add(new File([content], 'dropped.csv'));
        const init = { bubbles: true, clipboardData: data, dataTransfer: data };
        document.body.dispatchEvent(name === 'paste' ? new ClipboardEvent(name, init) : new DragEvent(name, init));
      },
      [type, text],
    );
  await page.getByLabel('Paste cells').focus();
  await send('paste', 'Job\tDuration\tDue\r\na\t5\t6\r\nb\t4\t8\r\n');
  await says('1 of 2 jobs');
  await send('drop', 'p,d\n2,1\n2,1\n2,1');
  await says('3 of 3 jobs');
  await choose({ 'a.csv.gz': gzipSync(Buffer.from('id;p;d\nMüller;2;1', 'latin1')) });
  await says('1 of 1 job');
  expect(await page.locator('#late-jobs').innerText()).toContain('Müller');
  await choose(
    Object.fromEntries(
      ['press.xlsx', '_settings.json'].map((name) => [name, readFileSync(`examples/print-shop/${name}`)]),
    ),
  );
  await says('1 of 8 jobs');
});

test('a workbook with two lists of jobs asks which', async () => {
  const { choose, says, press } = await openPlanner();
  const { files } = await solveFile('id,p,d\na,5,6\nb,4,8', { settings: { workbook: true } });
  await choose({ 'two.xlsx': Buffer.concat([...files.find(({ name }) => name.endsWith('xlsx')).chunks()]) });
  await says('could not be read');
  await press('Sheet “Schedule”');
  await says('1 of 2 jobs');
});

test('users’ text stays text', async () => {
  const { page, choose, says, press } = await openPlanner();
  await choose({ [`${MARKUP.replaceAll('/', '')}.csv`]: manyJobs(20, 2, MARKUP) });
  await says('late');
  await press('Machines');
  expect(await page.locator('main').innerText()).toContain(MARKUP);
  expect(await page.locator('img, [onerror], main script').count()).toBe(0);
});

test('its policy forbids the network, to the page and to its workers', async () => {
  const { page } = await openPlanner();
  const policy = await page.locator('meta[http-equiv]').getAttribute('content');
  expect(policy).toMatch(/^default-src 'none';/);
  expect(policy).not.toMatch(/connect-src|https?:|\*|'self'|unsafe-eval/);
  // Workers from blobs inherit the policy of the page that makes them.
  expect(page.workers().map((worker) => worker.url().slice(0, 5))).toEqual(['blob:']);
});

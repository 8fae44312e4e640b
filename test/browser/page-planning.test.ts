import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { solveFile } from '../../shared/index.ts';
import { asCsv, hardJobs } from '../shared/hard-jobs.ts';
import { manyJobs } from '../shared/results/html/pages.ts';
import { openPlanner } from './planner.ts';

const RUSH = 'id,p,d\nbig,6,6\na,2,7\nb,2,8\nc,2,9\nd,2,11\n';

test.each([360, 1200])(
  'the example fits %i pixels, and passes the accessibility check in every state',
  async (width) => {
    const { page, press, says, violations } = await openPlanner(width);
    expect(await violations()).toEqual([]);
    await press(/A plant/);
    await says('of 60 jobs are late');
    await page.getByRole('slider').waitFor();
    for (const form of ['Units and dates', 'Start and shifts', 'Machines']) {
      await press(form);
      expect(await violations()).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    }
  },
);

test('its downloads are the command’s files', async () => {
  const { press, says, download } = await openPlanner();
  await press(/A plant/);
  await says('of 60 jobs are late');
  const settings = JSON.parse(readFileSync('examples/plant/_settings.json', 'utf8'));
  const { files } = await solveFile(readFileSync('examples/plant/orders.csv'), { settings });
  for (const { name, chunks } of files.filter((file) => file.name.endsWith('.csv'))) {
    expect((await download(name)).toString()).toBe(Buffer.concat([...chunks()]).toString());
  }
  expect(Object.keys(unzipSync(await download('Download for Excel')))).toContain('xl/worksheets/sheet1.xml');
  expect((await download('report.html')).toString()).toContain('of 60 jobs are late');
  const { start: _, ...undated } = settings;
  expect(JSON.parse((await download('_settings.json')).toString())).toEqual(undated);
});

test('by keyboard, the limit and a required job each show what they save and cost', async () => {
  const { page, choose, says } = await openPlanner();
  const change = () => page.locator('.what-if [role=status]').innerText();
  await choose({ 'rush.csv': RUSH });
  await says('1 of 5 jobs');
  await page.getByRole('slider').focus();
  await page.keyboard.press('Home');
  await says('3 of 5 jobs');
  expect(await change()).toMatch(/^Now on time: big\. Now late: \w, \w, \w\.$/);
  expect(await page.getByLabel('Longest delay').inputValue()).toBe('3');
  await page.keyboard.press('End');
  await says('1 of 5 jobs');

  await page.keyboard.press('Tab');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Space');
  await says('2 of 5 jobs');
  expect(await change()).toMatch(/^Now on time: big\. Now late: \w, \w\.$/);
  await page.keyboard.press('Space');
  await says('1 of 5 jobs');
});

test('marks that conflict are named, and can be taken back', async () => {
  const { page, choose, says } = await openPlanner();
  await choose({ 'a.csv': 'id,p,d\nx,3,4\ny,3,4\n' });
  await page.getByRole('checkbox', { name: /^y/ }).check();
  await page.getByRole('checkbox', { name: /^x/ }).check();
  await says('cannot all be on time');
  await page.getByRole('checkbox', { name: /^y/ }).uncheck();
  await says('1 of 2 jobs');
});

test('the form sets the start, shifts, holidays and machines, and a wrong entry can be mended', async () => {
  const { page, choose, says, press, enter } = await openPlanner();
  await choose({ 'a.csv': 'id,machine,p,d\na,Mill,6h,2027-03-01\nb,Mill,6h,2027-03-01\n' });
  await press('Start and shifts');
  await enter('Work starts', '2027-03-01T08:00');
  await says('Every job is on time');
  await page.getByLabel('Work in shifts').check();
  await says('1 of 2 jobs');
  await enter('Monday', '8 to 4');
  await page.getByText('write a shift like').waitFor();
  await enter('Monday', '08:00-15:00');
  await press('Machines');
  await enter('How many', '2');
  await says('Every job is on time');
  await press('Start and shifts');
  await enter('Holidays', '2027-03-01');
  await says('2 of 2 jobs');
});

test('a search shows its progress, and stops with its best schedule', async () => {
  const { page, choose, says, press } = await openPlanner();
  await choose({ 'hard.csv': asCsv(hardJobs()), '_settings.json': '{"timeLimit": 100000}' });
  await page.getByText(/Best so far: .* None has under [1-9]/).waitFor();
  await press('Stop and keep the best');
  await says('of 400 jobs are late');
  expect(await page.locator('main').innerText()).toContain('Not proved optimal');
});

test('100,000 jobs stay in the worker: the page holds only what it shows', async () => {
  const { page, choose, says } = await openPlanner();
  await choose({ 'many.csv': manyJobs(100_000, 3) });
  await says('of 100,000 jobs are late');
  expect(await page.locator('*').count()).toBeLessThan(12_000);
  await page.getByLabel('Search the late jobs').fill('no such job');
  expect(await page.locator('#late-jobs output').innerText()).toMatch(/^0 of the 99 rows/);
});

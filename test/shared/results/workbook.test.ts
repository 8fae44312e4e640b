import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readJobs, solveFile } from '../../../shared/index.ts';

async function workbookOf(text, settings = {}) {
  const { summary, files } = await solveFile(text, { settings: { ...settings, workbook: true } });
  const write = () => Buffer.concat([...files.find(({ name }) => name === summary.files.workbook).chunks()]);
  const parts = unzipSync(write());
  return { summary, write, part: (name) => strFromU8(parts[`xl/${name}.xml`]) };
}

test('its dates and numbers read back as those of the plan, and it is the same each time', async () => {
  const settings = JSON.parse(readFileSync('examples/plant/_settings.json', 'utf8'));
  const text = readFileSync('examples/plant/orders.csv', 'utf8');
  const { write, part } = await workbookOf(text, { ...settings, tradeoff: true });
  expect(part('workbook').match(/(?<=<sheet name=")[^"]+/g)).toEqual(['Schedule', 'Late jobs', 'Trade-off', 'Summary']);
  const columns = { id: 'id', processing_time: 'processing_time (hours)', due_date: 'due_date' };
  const reread = await readJobs(write(), { dates: true, settings: { ...settings, sheet: 'Schedule', columns } });
  const byId = ({ jobs }) => jobs.toSorted((a, b) => a.id.localeCompare(b.id));
  expect(byId(reread)).toEqual(byId(await readJobs(text, { dates: true, settings })));
  expect(write().equals(write())).toBe(true);
});

test('users’ text is text, whatever it looks like', async () => {
  const { part } = await workbookOf('id,p,d,note\n=1+1,1,0,<b>&_x0041_\u0007\n007,1,,\n');
  const texts = part('worksheets/sheet1').match(/(?<=<t xml:space="preserve">)[^<]*/g);
  expect(texts).toEqual(expect.arrayContaining(['=1+1', '007', '&lt;b&gt;&amp;_x005f_x0041__x0007_']));
  expect(part('worksheets/sheet1')).not.toMatch(/<f>|NaN|Infinity/);
});

test('dates that Excel cannot hold stay readable', async () => {
  const { part } = await workbookOf('p,d\n1h,1850-01-01\n1h,9999-12-31', { start: '2027-03-01' });
  expect(part('worksheets/sheet1')).toMatch(/<v>2958465\.9999\d+<.*>1850-01-02T00:00</);
});

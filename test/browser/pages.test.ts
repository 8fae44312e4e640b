import { afterAll, describe, expect, test } from 'vitest';
import { digestFor } from '../shared/results/digest/digests.ts';
import { example, MARKUP, manyJobs, plantReport, reportOf } from '../shared/results/html/pages.ts';
import { launchChromium } from './chromium.ts';

const browser = await launchChromium();
const page = await (await browser.newContext({ offline: true })).newPage();
const incidents = [];
page.on('request', (request) => incidents.push(request.url()));
page.on('console', (message) => incidents.push(message.text()));
afterAll(() => browser.close());

const PAGES = {
  'four jobs': await reportOf(example('worked-example.csv')),
  'a plant with shifts': await plantReport(),
  'weights and release dates': await reportOf(example('weights-and-releases.csv')),
  '100,000 jobs': await reportOf(manyJobs(100_000, 3)),
  'markup in a file': await reportOf(manyJobs(20, 2, MARKUP), {}, `${MARKUP}.csv`),
  'markup in an invalid file': await reportOf('id,p,d\na,<img src=x>,1\n', {}, `${MARKUP}.csv`),
  'markup in a digest': (await digestFor([{ key: MARKUP, status: 'invalid', problem: MARKUP }], [])).page,
};

async function open(name, width = 1200, media = 'screen') {
  incidents.length = 0;
  await page.setViewportSize({ width, height: 800 });
  await page.emulateMedia({ media });
  await page.setContent(PAGES[name]);
}

describe.each(Object.keys(PAGES))('%s', (name) => {
  test('loads nothing, has no script but its own, and logs no error', async () => {
    await open(name);
    expect(await page.locator('h1').count()).toBe(1);
    expect(await page.locator('script, img, [src], [href*=":"], [onerror]').count()).toBe(1);
    expect(incidents).toEqual([]);
    if (name.startsWith('markup')) expect(await page.locator('main').innerText()).toContain(MARKUP);
  });

  test.each([
    ['a phone', 360, 'screen'],
    ['a desktop', 1200, 'screen'],
    ['A4 paper', 688, 'print'],
  ])('fits %s, with no axis labels overlapping', async (_, width, media) => {
    await open(name, width, media);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    const overlaps = await page.locator('.plot').evaluateAll((plots) =>
      plots.flatMap((plot) => {
        const labels = [...plot.querySelectorAll(':scope > text[x$="%"]')];
        const boxes = labels.map((label) => label.getBoundingClientRect()).filter((box) => box.width > 0);
        return boxes.filter((box, index) => index > 0 && box.left < boxes[index - 1].right);
      }),
    );
    expect(overlaps).toEqual([]);
  });
});

test('bars are to scale, and the late one differs by more than colour', async () => {
  await open('four jobs');
  const bars = await page
    .locator('.gantt g rect')
    .evaluateAll((rects) => rects.map((rect) => ({ width: rect.getBBox().width, fill: getComputedStyle(rect).fill })));
  expect(bars.map(({ width }) => Math.round((40 * width) / bars[0].width))).toEqual([40, 30, 20, 50]);
  expect(bars.map(({ fill }) => fill.includes('#hatch'))).toEqual([false, false, false, true]);
});

test('the plant has a bar for each order and closed time on each machine', async () => {
  await open('a plant with shifts');
  expect(await page.locator('.gantt g rect').count()).toBe(60);
  expect(await page.locator('.gantt figure:has(.closed)').count()).toBe(3);
});

test('a search narrows the run lists, and says how many rows it found', async () => {
  await open('a plant with shifts');
  await page.getByLabel('Search the run lists').fill('halvik w4118');
  expect(await page.locator('#run-lists tbody tr:visible').allInnerTexts()).toEqual([expect.stringContaining('W4118')]);
  expect(await page.locator('#run-lists output').innerText()).toBe('1 of the 60 rows shown here');
});

test.each(['four jobs', 'a plant with shifts', '100,000 jobs'])(
  '%s: late jobs come before the charts, and no word breaks',
  async (name) => {
    await open(name, 700);
    expect((await page.locator('h2').allInnerTexts())[0]).toBe('Late jobs');
    const broken = await page.locator('td').evaluateAll((cells) =>
      cells.flatMap((cell) => {
        const text = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT).nextNode();
        return [...(text?.data.matchAll(/\w+/g) ?? [])].filter((word) => {
          const range = new Range();
          range.setStart(text, word.index);
          range.setEnd(text, word.index + word[0].length);
          return range.getClientRects().length > 1;
        });
      }),
    );
    expect(broken).toEqual([]);
  },
);

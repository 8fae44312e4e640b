import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, onTestFinished } from 'vitest';
import { buildPage } from '../../scripts/build/page.ts';
import { launchChromium } from './chromium.ts';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
const folder = mkdtempSync(join(tmpdir(), 'moore-page-'));
const path = join(folder, 'moore.html');
writeFileSync(path, await buildPage());
const browser = await launchChromium();
afterAll(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** Opens the page from disk, offline. The test fails if it logs an error or asks for anything. */
export async function openPlanner(width = 1200) {
  const context = await browser.newContext({
    offline: true,
    viewport: { width, height: 800 },
    timezoneId: 'Europe/Berlin',
  });
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  await page.goto(pathToFileURL(path).href);
  const incidents = [];
  page.on('request', (request) => request.url().startsWith('blob:') || incidents.push(request.url()));
  page.on('console', (message) => incidents.push(message.text()));
  page.on('pageerror', (error) => incidents.push(error.message));
  onTestFinished(async () => {
    await context.close();
    expect(incidents).toEqual([]);
  });
  const settled = () => page.locator('[aria-busy=false]').waitFor();
  return {
    page,
    incidents,
    settled,
    press: (name) => page.getByRole('button', { name }).click(),
    /** Waits for the headline. */
    says: (text) => page.locator('[aria-busy=false] h1', { hasText: text }).waitFor(),
    choose: (files) =>
      page
        .locator('input[type=file]')
        .setInputFiles(
          Object.entries(files).map(([name, text]) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) })),
        ),
    async enter(label, text, within = page) {
      await within.getByLabel(label).fill(text);
      await within.getByLabel(label).blur();
      await settled();
    },
    async download(name) {
      const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name }).click()]);
      return readFileSync(await download.path());
    },
    async violations() {
      await page.evaluate(AXE);
      const { violations } = await page.evaluate('axe.run({ preload: false })');
      return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 120)}`);
    },
  };
}

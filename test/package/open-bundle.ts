// open-bundle.ts FOLDER: runs the Vite bundle in Chromium. Its files come from the folder, and nothing from a network.
import { deepStrictEqual } from 'node:assert';
import { join } from 'node:path';
import { launchChromium } from '../browser/chromium.ts';

const browser = await launchChromium();
try {
  const page = await browser.newPage();
  let threads = 0;
  page.on('worker', () => threads++);
  await page.route('http://127.0.0.1/**', (route) =>
    route.fulfill({ path: join(process.argv[2], new URL(route.request().url()).pathname) }),
  );
  await page.goto('http://127.0.0.1/index.html');
  const answers = await page.evaluate(() => globalThis.answers);
  deepStrictEqual({ ...answers, threads }, { lateJobs: 1, filesWritten: 5, threadAgrees: true, threads: 1 });
} finally {
  await browser.close();
}

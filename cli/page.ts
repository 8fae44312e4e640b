import { writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { buildPage } from '../scripts/build/page.ts';
import { makeFolder } from './output/staging.ts';
import { writingTo } from './output/write-error.ts';
import { printLines } from './table.ts';

/** From the sources this bundles the page; the build puts the finished page in its place. */
export const pageHtml: () => Promise<string> = buildPage;

export async function pageCommand(out: string): Promise<void> {
  const html = await pageHtml();
  writingTo(out, () => {
    makeFolder(dirname(out));
    writeFileSync(out, html);
  });
  printLines([`Wrote ${out}. Open it in a browser, or send it to a planner: it needs no server and no network.`], '');
}

/** Usage: node scripts/api-report.ts [--check]. Writes api/, in which a change to the public API shows as a diff. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { apiReport } from './build/api.ts';
import { ROOT, replaceFolder } from './build/output.ts';

const folder = join(ROOT, 'api');
const report = await apiReport();
if (process.argv.includes('--check')) {
  const isCurrent = ([name, text]: [string, string]): boolean =>
    existsSync(join(folder, name)) && readFileSync(join(folder, name), 'utf8') === text;
  const changed = [...report].filter((entry) => !isCurrent(entry)).map(([name]) => `api/${name}`);
  if (changed.length > 0) {
    console.error(
      `The public API differs from ${changed.join(', ')}. Run \`npm run api\`, and check that the diff breaks nobody.`,
    );
    process.exitCode = 1;
  }
} else replaceFolder(folder, report);

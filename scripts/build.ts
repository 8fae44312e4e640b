/** Usage: node scripts/build.ts [--out FOLDER] [PART...] */
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { ROOT } from './build/output.ts';
import { build, PART_NAMES } from './build/parts.ts';

const { values, positionals } = parseArgs({ options: { out: { type: 'string' } }, allowPositionals: true });

try {
  await build(values.out ? resolve(values.out) : resolve(ROOT, 'dist'), positionals.length ? positionals : PART_NAMES);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}

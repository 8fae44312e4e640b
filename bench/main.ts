import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Contestants } from './contestants.ts';
import { compare } from './measure.ts';
import { type Bench, ROWS } from './rows.ts';

const USAGE = `Usage: npm run bench -- [--runs 5] [--scale 1] [--against OTHER/dist] [ROW...]\nRows: ${Object.keys(ROWS).join(', ')}`;

const { values, positionals } = parseArgs({
  options: {
    runs: { type: 'string', default: '5' },
    scale: { type: 'string', default: '1' },
    against: { type: 'string' },
    help: { type: 'boolean' },
  },
  allowPositionals: true,
});
const runs = Number(values.runs);
const scale = Number(values.scale);
if (values.help || !(runs >= 1 && scale > 0) || positionals.some((name) => !Object.hasOwn(ROWS, name))) {
  console.error(USAGE);
  process.exit(values.help ? 0 : 2);
}

console.log(`Node ${process.version}, ${availableParallelism()} x ${cpus()[0]?.model}\n`);
for (const name of positionals.length > 0 ? positionals : Object.keys(ROWS)) {
  const scratch = mkdtempSync(join(tmpdir(), 'moore-bench-'));
  try {
    const make = new Contestants(scratch);
    const other = values.against && new Contestants(scratch, resolve(values.against));
    const bench: Bench = {
      make,
      size: (count) => Math.ceil(count * scale),
      inEachBuild: (create) => [
        create(make),
        ...(other ? [create(other)].map((each) => ({ ...each, name: `${each.name}, other build` })) : []),
      ],
    };
    for (const comparison of ROWS[name](bench)) console.log(await compare(comparison, runs));
  } catch (error) {
    console.error(`${name} failed: ${error.message}\n`);
    process.exitCode = 1;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

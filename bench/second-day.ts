import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Contestants } from './contestants.ts';
import { type Recipe, randomBelow } from './jobs.ts';

/** As shares of the first day's jobs. */
const [DONE, ARRIVED] = [0.02, 0.03];

/** Plans a file of plain jobs, and writes the next day's: its first jobs are done, and new ones have arrived. */
export function secondDay(
  { dist, scratch }: Contestants,
  monday: string,
  { count, longest }: Recipe,
): { file: string; start: number; previous: string } {
  const out = join(scratch, 'monday-out');
  spawnSync(process.execPath, [join(dist, 'cli/main.js'), 'solve', monday, '--out', out]);
  const previous = join(out, basename(monday));
  const rows = readFileSync(join(previous, 'schedule.csv'), 'utf8').trim().split('\n').slice(1);
  const open = rows.slice(DONE * count).map((row) => row.split(','));
  const start = Number(open[0][2]);
  const below = randomBelow(2);
  const arrivals = Array.from(
    { length: ARRIVED * count },
    (_, job) => `new-${job},${1 + below(longest)},${open[below(open.length)][5]}`,
  );
  const lines = [...open.map(([, id, , , length, due]) => `${id},${length},${due}`), ...arrivals];
  const file = join(scratch, 'tuesday.csv');
  writeFileSync(file, `id,processing_time,due_date\n${lines.sort().join('\n')}\n`);
  return { file, start, previous };
}

import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { SettingsLayer } from '../shared/input/settings.ts';
import { settingsKeysFor } from '../shared/model/keys.ts';
import { LIMITS } from '../shared/model/size-limits.ts';
import { printable } from '../shared/model/text.ts';
import type { FileResult } from '../shared/results/result.ts';
import { formatSummary, hasSchedule, type Summary } from '../shared/results/summary.ts';
import { refuseFile, solveSource } from '../shared/solve-file.ts';
import { EXIT } from './exit.ts';
import { type FoundFile, findFiles } from './job-files.ts';
import { pathInside } from './out-folder.ts';
import { progress } from './progress.ts';
import { writeResult } from './result-folder.ts';
import { printResults } from './table.ts';

export interface SolveCommandOptions {
  readonly out?: string;
  readonly json?: boolean;
  readonly overrides?: SettingsLayer;
}

export async function solveCommand(paths: string[], { out, json, overrides }: SolveCommandOptions): Promise<number> {
  const { jobs, settings } = findFiles(paths, out);
  const settingsPaths = new Set(settings.map(({ path }) => path));
  const now = new Date();
  const bar = progress(jobs.length);
  const summaries: Summary[] = [];
  let hasFault = false;
  for (const file of jobs) {
    bar.advance(file.key);
    try {
      const result = await solveFound(file, settingsPaths, now, overrides);
      if (out !== undefined) await writeResult(pathInside(out, file.key), result);
      if (json) process.stdout.write(formatSummary(result.summary, 0));
      summaries.push(result.summary);
    } catch (error) {
      // One file that cannot be read or written must not cost the others their results.
      bar.finish();
      process.stderr.write(`${printable(`${file.key}: ${(error as Error).message}`)}\n`);
      hasFault = true;
    }
  }
  bar.finish();
  if (!json) {
    printResults(summaries);
    const hint = out === undefined ? 'Add --out DIR to write the schedules and reports.' : `Results are in ${out}`;
    process.stdout.write(`\n${printable(hint)}\n`);
  }
  return hasFault ? EXIT.fault : summaries.every(hasSchedule) ? EXIT.ok : EXIT.noSchedule;
}

async function solveFound(
  { key, path, root }: FoundFile,
  settingsPaths: ReadonlySet<string>,
  now: Date,
  overrides: SettingsLayer | undefined,
): Promise<FileResult> {
  const { size } = statSync(path);
  if (size > LIMITS.textBytes) {
    const message = `The file is larger than ${LIMITS.textBytes} bytes. Split it, for example by machine.`;
    return refuseFile({ key, size }, { code: 'too_large', message });
  }
  const origin = settingsKeysFor(key).find((candidate) => settingsPaths.has(join(root, candidate)));
  const defaults = origin === undefined ? [] : [{ origin, json: readFileSync(join(root, origin)) }];
  return solveSource({ key, bytes: readFileSync(path) }, { now, defaults, overrides });
}

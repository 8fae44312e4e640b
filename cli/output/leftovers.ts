/** Finds what earlier commands wrote to a result folder. It may also hold the user's notes, or the results of nested keys. */
import { lstatSync, readdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathInRun, RESULT_FILES, runOf } from '../../shared/results/file-names.ts';

/** Releases up to 0.2.0 left `.summary.json` behind if they were killed. */
const NAMES: readonly string[] = [...Object.values(RESULT_FILES), '.summary.json'];

/** The result files in one subfolder, such as `runs/<id>/`, or at the top for `''`. Paths are relative to `folder`. */
export function resultFilesIn(folder: string, subfolder: string): string[] {
  return readdirSync(join(folder, subfolder), { withFileTypes: true })
    .filter((entry) => NAMES.includes(entry.name) && !entry.isDirectory())
    .map(({ name }) => subfolder + name);
}

/** Each run's subfolder. Links are not followed, as they may lead out of the folder. */
export function runsIn(folder: string): string[] {
  if (!lstatSync(join(folder, 'runs'), { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(join(folder, 'runs'), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => pathInRun(name, ''))
    .filter((run) => runOf(run + RESULT_FILES.report));
}

export function removeEmptyRuns(folder: string, runs: readonly string[]): void {
  for (const path of runs.length > 0 ? [...runs, 'runs'] : []) {
    if (readdirSync(join(folder, path)).length === 0) rmdirSync(join(folder, path));
  }
}

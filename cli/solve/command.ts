import type { SettingsLayer } from '../../shared/input/settings.ts';
import { printable } from '../../shared/model/text.ts';
import type { SearchProgress } from '../../shared/planning/threads/control.ts';
import { formatSummary, hasSchedule, type Summary } from '../../shared/results/summary.ts';
import type { SolvedFile } from '../../shared/solve-file.ts';
import { EXIT } from '../exit.ts';
import { explainFault } from '../faults.ts';
import { type FoundFiles, findFiles, STANDARD_INPUT } from '../job-files.ts';
import { progress } from '../progress.ts';
import { printResults } from '../table.ts';
import { printDetails } from './details.ts';
import { Interrupt } from './interrupt.ts';
import { fileSolver, memoryAtHand } from './one-file.ts';

export interface SolveCommandOptions {
  readonly out?: string;
  readonly json?: boolean;
  readonly overrides?: SettingsLayer;
}

const PIPED: FoundFiles = { jobs: [{ key: 'stdin', path: STANDARD_INPUT, root: '.' }], settings: [] };

export async function solveCommand(paths: string[], { out, json, overrides }: SolveCommandOptions): Promise<number> {
  const { jobs, settings } = paths.length === 1 && paths[0] === STANDARD_INPUT ? PIPED : findFiles(paths, out);
  const now = new Date();
  const solve = fileSolver({ out, overrides, settings, now, memoryBytes: memoryAtHand() });
  const bar = progress(jobs.length);
  const interrupt = new Interrupt();
  const onProgress = ({ lateWeight, lowerBound }: SearchProgress): void => {
    interrupt.searchBegan();
    bar.remark(`best ${lateWeight} late, bound ${lowerBound}; Ctrl-C keeps the best`);
  };
  const summaries: Summary[] = [];
  let only: SolvedFile | undefined;
  let faults = 0;
  for (const file of jobs) {
    if (interrupt.signal.aborted) break;
    bar.advance(file.key);
    try {
      const result = await solve(file, { signal: interrupt.signal, onProgress });
      if (json) process.stdout.write(formatSummary(result.summary, 0));
      summaries.push(result.summary);
      if (jobs.length === 1) only = result;
    } catch (error) {
      // One file that cannot be read or written must not cost the others their results.
      bar.finish();
      process.stderr.write(`${printable(`${file.key}: ${explainFault(error)}`)}\n`);
      faults++;
    }
    interrupt.searchEnded();
  }
  bar.finish();
  if (!json && summaries.length > 0) {
    if (only) printDetails(only, now);
    else printResults(summaries);
    const hint = out === undefined ? 'Add --out DIR to write the schedules and reports.' : `Results are in ${out}`;
    process.stdout.write(`\n${printable(hint)}\n`);
  }
  if (interrupt.signal.aborted) {
    const left = jobs.length - summaries.length - faults;
    process.stderr.write(`Stopped with the best schedule so far.${left > 0 ? ` Files not solved: ${left}.` : ''}\n`);
    return EXIT.interrupted;
  }
  return faults > 0 ? EXIT.fault : summaries.every(hasSchedule) ? EXIT.ok : EXIT.noSchedule;
}

import { availableParallelism } from 'node:os';
import type { SettingsLayer } from '../../shared/input/settings.ts';
import { printable } from '../../shared/model/text.ts';
import { hasSchedule } from '../../shared/results/summary.ts';
import type { SolvedFile } from '../../shared/solve-file.ts';
import { checkPrevious, type ResultFolders } from '../earlier-results.ts';
import { EXIT } from '../exit.ts';
import { type FoundFiles, findFiles, STANDARD_INPUT } from '../job-files.ts';
import { progress } from '../progress.ts';
import { printLines, printResults } from '../table.ts';
import { solveAll } from './all-files.ts';
import type { Attempt } from './attempt.ts';
import { printDetails } from './details.ts';
import { Interrupt } from './interrupt.ts';
import { memoryAtHand } from './one-file.ts';

export interface SolveCommandOptions extends ResultFolders {
  readonly json?: boolean;
  readonly overrides?: SettingsLayer;
  readonly threads?: number;
}

const PIPED: FoundFiles = { jobs: [{ key: 'stdin', path: STANDARD_INPUT, root: '.' }], settings: [] };

export async function solveCommand(paths: string[], options: SolveCommandOptions): Promise<number> {
  const { out, previous, json = false, overrides, threads = availableParallelism() } = options;
  const { jobs, settings } = paths.length === 1 && paths[0] === STANDARD_INPUT ? PIPED : findFiles(paths, out);
  checkPrevious(options, jobs.length);
  const now = new Date();
  const bar = progress(jobs.length);
  const interrupt = new Interrupt();
  const attempts: Attempt[] = [];
  let only: SolvedFile | undefined;
  let searched = '';
  let printed = 0;
  // In the files' order, whichever thread ends first.
  const printUpTo = (end: number): void => {
    for (; printed < end || attempts[printed] !== undefined; printed++) {
      const { line, fault } = attempts[printed] ?? {};
      if (line !== undefined) process.stdout.write(line);
      if (fault === undefined) continue;
      bar.finish();
      process.stderr.write(`${printable(`${jobs[printed].key}: ${fault}`)}\n`);
    }
  };
  await solveAll(
    jobs,
    { out, previous, overrides, settings, now, memoryBytes: memoryAtHand(), isJson: json },
    {
      threads,
      signal: interrupt.signal,
      began({ key }): void {
        interrupt.searchEnded();
        searched = key;
      },
      onProgress({ lateWeight, lowerBound }): void {
        interrupt.searchBegan();
        bar.remark(`searching ${searched}: best ${lateWeight} late, bound ${lowerBound}; Ctrl-C keeps the best`);
      },
      ended(index, attempt, result): void {
        bar.advance(jobs[index].key);
        attempts[index] = attempt;
        if (jobs.length === 1) only = result;
        printUpTo(0);
      },
    },
  );
  interrupt.searchEnded();
  printUpTo(jobs.length);
  bar.finish();

  const summaries = attempts.flatMap(({ summary }) => summary ?? []);
  const faults = attempts.filter(({ fault }) => fault !== undefined).length;
  if (!json && summaries.length > 0) {
    if (only) printDetails(only, now);
    else printResults(summaries);
    const hint = out === undefined ? 'Add --out DIR to write the schedules and reports.' : `Results are in ${out}`;
    if (out !== undefined || summaries.some(hasSchedule)) printLines([hint]);
  }
  if (interrupt.signal.aborted) {
    const left = jobs.length - summaries.length - faults;
    process.stderr.write(`Stopped with the best schedule so far.${left > 0 ? ` Files not solved: ${left}.` : ''}\n`);
    return EXIT.interrupted;
  }
  return faults > 0 ? EXIT.fault : summaries.every(hasSchedule) ? EXIT.ok : EXIT.noSchedule;
}

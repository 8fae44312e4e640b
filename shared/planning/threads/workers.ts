import { coreCount } from '#platform/threads';
import type { Problem } from '../../core/problem.ts';
import type { JobList } from '../../model/jobs.ts';
import { MIB } from '../../model/size-limits.ts';
import type { Planned } from '../plan-jobs.ts';
import { endOfShare, type Round, type Searching } from '../rounds.ts';
import { type SearchResult, searchHere } from '../search.ts';
import type { SearchControl, SearchProgress } from '../search-control.ts';
import { SearchWorker } from './search-worker.ts';

/** Starting a thread takes about this long, and most small problems are proved sooner. */
const TRY_HERE = { milliseconds: 25, jobs: 2000 };
/** With less, a search would prove less than it does alone. */
const BYTES_A_THREAD = 256 * MIB;

type Report = (problem: Problem, lateWeight: number, lowerBound: number) => void;

/** Finishes a planning whose first round is `first`, with its searches on other threads. */
export async function searchOnWorkers(
  jobs: JobList,
  planning: Searching<Planned>,
  first: Round,
  { signal, onProgress, threads = coreCount() }: SearchControl,
): Promise<Planned> {
  const ending = new AbortController();
  const end = (): void => ending.abort();
  if (signal?.aborted) end();
  signal?.addEventListener('abort', end);
  const workers: SearchWorker[] = [];
  let failure: { error: unknown } | undefined;
  const tally = tallyOf(first, (lateWeight, lowerBound) => {
    try {
      onProgress?.({ lateWeight: lateWeight / jobs.weightScale, lowerBound: lowerBound / jobs.weightScale });
    } catch (error) {
      failure ??= { error };
      end();
    }
  });
  try {
    for (let round = first; ; ) {
      const wanted = Math.min(threads, round.problems.length, Math.floor(round.memoryBytes / BYTES_A_THREAD));
      while (workers.length < Math.max(1, wanted)) workers.push(new SearchWorker());
      const results = await searchRound(round, workers.slice(0, Math.max(1, wanted)), ending.signal, tally);
      if (failure) throw failure.error;
      const step = planning.next(results);
      if (step.done) return step.value;
      round = step.value;
    }
  } finally {
    signal?.removeEventListener('abort', end);
    for (const worker of workers) worker.close();
  }
}

async function searchRound(
  round: Round,
  workers: SearchWorker[],
  signal: AbortSignal,
  tally: Report,
): Promise<SearchResult[]> {
  const { problems } = round;
  const memoryBytes = round.memoryBytes / workers.length;
  const results: SearchResult[] = [];
  let next = 0;
  let blockedFor = 0;
  const work = async (worker: SearchWorker): Promise<void> => {
    for (let turn = next++; turn < problems.length; turn = next++) {
      const problem = problems[turn];
      const stopAt = signal.aborted ? 0 : endOfShare(round.stopAt, problems.length - turn, workers.length);
      const skipAfter = signal.aborted && round.skipAfter !== undefined ? 0 : round.skipAfter;
      const search = { problem, stopAt, memoryBytes, skipAfter };
      const isSmall = problem.due.length <= TRY_HERE.jobs;
      const quick = isSmall && searchHere({ ...search, stopAt: Math.min(stopAt, Date.now() + TRY_HERE.milliseconds) });
      const report = (lateWeight: number, lowerBound: number): void => tally(problem, lateWeight, lowerBound);
      const result =
        quick && (quick.ranOutOf !== 'time' || Date.now() >= stopAt)
          ? quick
          : await worker.search(search, signal, report);
      results[turn] = signal.aborted ? { ...result, ranOutOf: undefined } : result;
      if ('order' in result.solution) report(result.solution.lateWeight, result.solution.lowerBound);
      if (result !== quick) continue;
      // Many small searches in a row would otherwise keep timers and signals waiting.
      blockedFor += result.milliseconds;
      if (blockedFor < TRY_HERE.milliseconds) continue;
      blockedFor = 0;
      await new Promise((resume) => setTimeout(resume));
    }
  };
  await Promise.all(workers.map(work));
  return results;
}

/** Adds up the best figures of the first round's problems. Until one is searched, all its jobs count as late. */
function tallyOf(
  { problems, settledWeight = 0 }: Round,
  tell: (lateWeight: number, lowerBound: number) => void,
): Report {
  const totalWeight = ({ weight, due }: Problem): number => weight?.reduce((sum, each) => sum + each, 0) ?? due.length;
  const best = new Map<Problem, SearchProgress>(
    problems.map((problem) => [problem, problem.incumbent ?? { lateWeight: totalWeight(problem), lowerBound: 0 }]),
  );
  const sum = { lateWeight: settledWeight, lowerBound: settledWeight };
  for (const { lateWeight, lowerBound } of best.values()) {
    sum.lateWeight += lateWeight;
    sum.lowerBound += lowerBound;
  }
  tell(sum.lateWeight, sum.lowerBound);
  return (problem, lateWeight, lowerBound) => {
    const known = best.get(problem);
    if (known === undefined || (lateWeight >= known.lateWeight && lowerBound <= known.lowerBound)) return;
    const now = {
      lateWeight: Math.min(lateWeight, known.lateWeight),
      lowerBound: Math.max(lowerBound, known.lowerBound),
    };
    sum.lateWeight += now.lateWeight - known.lateWeight;
    sum.lowerBound += now.lowerBound - known.lowerBound;
    best.set(problem, now);
    tell(sum.lateWeight, sum.lowerBound);
  };
}

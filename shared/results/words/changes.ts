import type { News } from '../news.ts';
import type { Summary } from '../summary.ts';
import { counted, listed, number } from './numbers.ts';

type Counts = NonNullable<Summary['changes']>;

const areNow = (count: number): string => `${counted(count, 'job')} ${count === 1 ? 'is' : 'are'} now`;

/** What differs from the previous plan, in two sentences of plain text at most. */
export function changesText(counts: Counts, news: readonly News[] = [], fate = 'late'): string {
  const movedPromises = news.filter(({ kind }) => kind === 'promise_moved').length;
  const main = [
    counts.now_late > 0 && `${areNow(counts.now_late)} ${fate}`,
    counts.now_on_time > 0 && `${areNow(counts.now_on_time)} on time`,
    movedPromises > 0 && `${counted(movedPromises, 'promised date')} moved`,
  ].filter(Boolean);
  const others = (
    [
      [counts.new, 'new'],
      [counts.gone, 'gone'],
      [counts.moved, 'on another machine'],
      [counts.later, 'ending later'],
      [counts.earlier, 'ending earlier'],
    ] as const
  ).flatMap(([count, state]) => (count > 0 ? `${number(count)} ${state}` : []));
  if (main.length + others.length === 0) return 'Nothing has changed since the previous plan.';
  const first = `Since the previous plan, ${main.length > 0 ? listed(main) : `no job has turned ${fate}`}.`;
  return others.length > 0 ? `${first} Jobs that differ otherwise: ${listed(others)}.` : first;
}

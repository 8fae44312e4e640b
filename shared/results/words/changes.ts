import type { News } from '../news.ts';
import type { Summary } from '../summary.ts';
import { counted, listed, number } from './numbers.ts';

type Counts = NonNullable<Summary['changes']>;

const OTHER_CHANGES = [
  ['new', 'is new', 'are new'],
  ['gone', 'is gone', 'are gone'],
  ['moved', 'changes machine', 'change machine'],
  ['later', 'ends later', 'end later'],
  ['earlier', 'ends earlier', 'end earlier'],
] as const;

/** What differs from the previous plan, in plain text: what matters to customers, and then the rest, if there is any. */
export function changesText(counts: Counts, news: readonly News[] = [], fate = 'late'): [string, string] {
  const areNow = (count: number): string => `${counted(count, 'job')} ${count === 1 ? 'is' : 'are'} now`;
  const movedPromises = news.filter(({ kind }) => kind === 'promise_moved').length;
  const main = [
    counts.now_late > 0 && `${areNow(counts.now_late)} ${fate}`,
    counts.now_on_time > 0 && `${areNow(counts.now_on_time)} on time`,
    movedPromises > 0 && `${counted(movedPromises, 'promised date')} moved`,
  ].filter(Boolean);
  const others = OTHER_CHANGES.filter(([change]) => counts[change] > 0).map(
    ([change, one, many]) => `${number(counts[change])} ${counts[change] === 1 ? one : many}`,
  );
  if (main.length + others.length === 0) return ['Nothing has changed since the previous plan.', ''];
  return [
    `Since the previous plan, ${main.length > 0 ? listed(main) : `no job is newly ${fate}`}.`,
    others.length > 0 ? `Of the jobs, ${listed(others)}.` : '',
  ];
}

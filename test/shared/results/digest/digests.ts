import { changesBetween } from '../../../../shared/results/digest/changes.ts';
import { compareKeys } from '../../../../shared/results/digest/order.ts';
import { Overview } from '../../../../shared/results/digest/overview.ts';
import { digestPage } from '../../../../shared/results/digest/page.ts';

const RUN = { id: 'run', startedAt: '2027-03-01T02:00:00Z', finishedAt: '2027-03-01T02:05:00Z' };

export async function* streamOf(items) {
  yield* items;
}

/** What the digest step makes of these entries, and of those of the night before. */
export async function digestFor(entries, earlier) {
  const overview = new Overview();
  for (const entry of entries) overview.add(entry);
  const byKey = (list) => streamOf(list.toSorted((a, b) => compareKeys(a.key, b.key)));
  const changes = earlier && (await Array.fromAsync(overview.noting(changesBetween(byKey(earlier), byKey(entries)))));
  const head = overview.head(RUN, earlier && '2027-02-28T020000Z-abcdef');
  return { head, changes, page: digestPage(head, overview.worstFiles()) };
}

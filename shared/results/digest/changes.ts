import { type Change, type ChangeKind, type DigestEntry, isScheduled } from './digest.ts';
import { compareKeys } from './order.ts';

/** Walks two digests' entries side by side. Both are in key order, and so are the changes. */
export async function* changesBetween(
  earlier: AsyncIterator<DigestEntry, unknown>,
  later: AsyncIterator<DigestEntry, unknown>,
): AsyncGenerator<Change> {
  let [before, now] = [await take(earlier), await take(later)];
  while (before || now) {
    if (before && (!now || compareKeys(before.key, now.key) < 0)) {
      yield { kind: 'gone', key: before.key, before };
      before = await take(earlier);
    } else if (now) {
      const same = before?.key === now.key ? before : undefined;
      const kind = same ? kindOfChange(same, now) : 'new';
      if (kind) yield { kind, key: now.key, before: same, now };
      if (same) before = await take(earlier);
      now = await take(later);
    }
  }
}

async function take(entries: AsyncIterator<DigestEntry, unknown>): Promise<DigestEntry | undefined> {
  const next = await entries.next();
  return next.done ? undefined : next.value;
}

function kindOfChange(before: DigestEntry, now: DigestEntry): ChangeKind | undefined {
  // A file that was caught changing has nothing to compare, but its failure the night after is still news.
  if (now.status === 'changed') return undefined;
  if (before.status === 'changed') return isScheduled(now) ? undefined : 'failing';
  if (isScheduled(before) !== isScheduled(now)) return isScheduled(now) ? 'mended' : 'failing';
  const more = (now.lateJobs ?? 0) - (before.lateJobs ?? 0);
  if (more === 0) return undefined;
  return more > 0 ? 'more-late' : 'fewer-late';
}

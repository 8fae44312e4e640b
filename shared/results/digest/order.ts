import { DIGEST_STATUSES, type DigestEntry, isScheduled } from './digest.ts';

/** Files without a schedule, then the rest by their number of late jobs. */
export function worstFirst(a: DigestEntry, b: DigestEntry): number {
  return (
    Number(isScheduled(a)) - Number(isScheduled(b)) ||
    (b.lateJobs ?? 0) - (a.lateJobs ?? 0) ||
    DIGEST_STATUSES.indexOf(a.status) - DIGEST_STATUSES.indexOf(b.status) ||
    compareKeys(a.key, b.key)
  );
}

/** S3's order, which is by UTF-8 bytes. JavaScript's `<` differs: it puts emoji before U+E000 to U+FFFF. */
export function compareKeys(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a.charCodeAt(index) === b.charCodeAt(index)) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

/** Merges sorted sequences, holding one item of each. */
export async function* mergeSorted<T>(
  sources: readonly AsyncIterator<T>[],
  compare: (a: T, b: T) => number,
): AsyncGenerator<T> {
  // The least item is last. A source often supplies several in a row, and then goes straight back there.
  const heads: { item: T; source: AsyncIterator<T> }[] = [];
  const advance = async (source: AsyncIterator<T>): Promise<void> => {
    const { done, value: item } = await source.next();
    if (done) return;
    let place = heads.length;
    while (place > 0 && compare(heads[place - 1].item, item) < 0) place--;
    heads.splice(place, 0, { item, source });
  };
  for (const source of sources) await advance(source);
  for (let head = heads.pop(); head !== undefined; head = heads.pop()) {
    yield head.item;
    await advance(head.source);
  }
}

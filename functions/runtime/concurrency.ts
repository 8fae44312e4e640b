/** Also the number of connections that a client keeps open. */
export const CONCURRENT_REQUESTS = 50;

/** Like `Promise.all`, but nothing is still running when it rejects: Lambda would freeze that work and resume it later. */
export async function allFinished<T>(promises: readonly Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}

/** Maps in order with at most `limit` calls under way, and starts no more after a failure. */
export async function mapConcurrently<T, R>(
  items: readonly T[],
  limit: number,
  map: (item: T) => Promise<R>,
): Promise<R[]> {
  const results = new Array<R>(items.length);
  let next = 0;
  const work = async (): Promise<void> => {
    try {
      for (let index = next++; index < items.length; index = next++) results[index] = await map(items[index]);
    } finally {
      next = items.length;
    }
  };
  await allFinished(Array.from({ length: Math.min(limit, items.length) }, work));
  return results;
}

export function* groupsOf<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let first = 0; first < items.length; first += size) yield items.slice(first, first + size);
}

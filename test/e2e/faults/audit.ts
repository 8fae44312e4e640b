import { mapConcurrently } from '../../../functions/runtime/concurrency.ts';
import { resultFolder } from '../../../functions/store/layout.ts';
import { readSummary } from '../../../functions/store/results.ts';
import { refuseFile, solveSource } from '../../../shared/solve-file.ts';
import { resultBytes, resultKeys } from '../../functions/support.ts';

/** Compares the results bucket with the latest uploads, solved again here. Gives the keys at fault, by kind. */
export async function audit(stack, { latest, deleted, settingsFor }, events) {
  const published = new Set(events.map(({ key, id }) => `${key} ${id}`));
  const faults = { lost: [], stale: [], broken: [], unpublished: [] };
  const pointedTo = new Set();
  await mapConcurrently([...latest], 10, async ([key, { body, etag }]) => {
    const summary = (await readSummary(stack, key))?.summary;
    if (!summary) return faults.lost.push(key);
    const { uploadedAt, plannedFrom } = summary.run;
    if (key.startsWith('nightly/') !== plannedFrom >= uploadedAt) return faults.stale.push(key);
    const bytes = Buffer.from(body);
    const [error] = summary.errors;
    // A file that was archived only after it was solved keeps its schedule.
    const isArchived = stack.s3.obstacles.get(key) === 'archived' && error?.code === 'archived_file';
    // The referee has seen to it that this is the right previous plan.
    const read = (path) => resultBytes(stack, resultFolder(stack.config.resultsPrefix, key) + path);
    const previousSource = { isRepeat: true, find: () => ({ summary, read }) };
    const expected = isArchived
      ? await refuseFile({ key, size: bytes.length, etag }, error, previousSource)
      : await solveSource(
          { key, bytes, etag },
          { now: new Date(plannedFrom ?? uploadedAt), defaults: settingsFor(key), previousSource },
        );
    const [found, wanted] = [summary, expected.summary].map((one) =>
      JSON.stringify({ ...one, files: 0, run: undefined }),
    );
    if (found !== wanted) return faults.stale.push(key);
    for (const { name, chunks } of expected.files) {
      const path = `runs/${summary.run.id}/${name}`;
      const Key = resultFolder(stack.config.resultsPrefix, key) + path;
      pointedTo.add(Key);
      const bytes = await resultBytes(stack, Key).catch(() => undefined);
      const isWhole = bytes?.equals(Buffer.concat([...chunks()]));
      if (!isWhole || !Object.values(summary.files).includes(path)) faults.broken.push(Key);
    }
    if (!published.has(`${key} ${summary.run.id}`)) faults.unpublished.push(key);
  });
  // The run of a crashed attempt stays if its job file is deleted before the retry.
  const isTidied = (key) => latest.has(key) && !deleted.has(key);
  const isLeftOver = (Key) => Key.includes('/runs/') && isTidied(Key.split('/runs/')[0]) && !pointedTo.has(Key);
  return {
    ...faults,
    leftOver: (await resultKeys(stack)).filter(isLeftOver),
    deadLetters: await resultKeys(stack, '_dead-letters/'),
  };
}

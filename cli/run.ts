import { dirname, join } from 'node:path';
import { NIGHTLY } from '../functions/deployment.ts';
import { sendMessages } from '../functions/queue/send.ts';
import { mapConcurrently } from '../functions/runtime/concurrency.ts';
import { DIGESTS_FOLDER } from '../functions/store/layout.ts';
import type { FileStatus } from '../functions/store/records.ts';
import { putChunks } from '../functions/store/s3.ts';
import { listStatuses } from '../functions/store/status.ts';
import type { SettingsLayer } from '../shared/input/settings.ts';
import { settingsKeysFor } from '../shared/model/keys.ts';
import { printable } from '../shared/model/text.ts';
import { hasSchedule } from '../shared/results/summary.ts';
import { checkPrevious, previousOnDisk, type ResultFolders } from './earlier-results.ts';
import { memoryBuckets } from './embedded/memory-buckets.ts';
import { startServer } from './embedded/server/server.ts';
import { type EmbeddedStack, startEmbeddedStack } from './embedded/stack.ts';
import { EXIT } from './exit.ts';
import { explainFault } from './faults.ts';
import { type FoundFile, type FoundFiles, findFiles } from './job-files.ts';
import { progress } from './progress.ts';
import { copyFolder, fetchCurrent, whereReportsAre } from './stack/fetch.ts';
import { chunksOf } from './stack/files.ts';
import { printResults } from './table.ts';

export interface RunOptions extends ResultFolders {
  readonly out: string;
  readonly json?: boolean;
  readonly overrides?: SettingsLayer;
}

interface RunTally {
  readonly answered: FileStatus[];
  /** What went wrong with each file that has no answer. */
  readonly faults: Map<string, string>;
  readonly digests: string[];
}

const CONCURRENT_FILES = 8;

export async function runCommand(paths: string[], options: RunOptions): Promise<number> {
  const tally: RunTally = { answered: [], faults: new Map(), digests: [] };
  const found = findFiles(paths, options.out);
  checkPrevious(options, found.jobs.length);
  for (const files of bucketsFor(found)) await runBucket(files, options, tally);

  const summaries = tally.answered.flatMap(({ summary }) => summary ?? []);
  if (options.json) {
    // From the stored text, which has every digit of its totals.
    for (const { summaryText = '' } of tally.answered) process.stdout.write(`${summaryText.replace(/\n */g, '')}\n`);
  } else {
    printResults(summaries);
    const lines = [...tally.digests, `Results are in ${options.out}`];
    if (summaries.some(({ files }) => files.report)) lines.push(whereReportsAre(options.out));
    process.stdout.write(`\n${lines.map(printable).join('\n')}\n`);
  }
  for (const [key, fault] of tally.faults) process.stderr.write(`${printable(`${key}: ${fault}`)}\n`);
  if (tally.faults.size > 0) return EXIT.fault;
  return summaries.every(hasSchedule) ? EXIT.ok : EXIT.noSchedule;
}

/** One bucket, unless a folder's settings would then apply to files from another folder. */
function bucketsFor(files: FoundFiles): FoundFiles[] {
  const { jobs, settings } = files;
  const isShared = jobs.some(({ key, root }) => {
    const candidates = settingsKeysFor(key);
    return settings.some((file) => file.root !== root && candidates.includes(file.key));
  });
  if (!isShared) return [files];
  return [...new Set(jobs.map(({ root }) => root))].map((root) => ({
    jobs: jobs.filter((file) => file.root === root),
    settings: settings.filter((file) => file.root === root),
  }));
}

async function runBucket(
  { jobs, settings }: FoundFiles,
  { out, previous, overrides }: RunOptions,
  tally: RunTally,
): Promise<void> {
  const bar = progress(jobs.length);
  const lastErrors = new Map<string, unknown>();
  const stack = await startEmbeddedStack(await startServer(), {
    overrides,
    previousElsewhere: (key) => previousOnDisk({ out, previous }, key),
    s3: memoryBuckets(),
    watcher: { answered: bar.advance, failed: (key, error) => lastErrors.set(key, error) },
  });
  // One file that cannot be read or written must not cost the others their results.
  const forEach = <T extends { key: string }>(files: T[], step: (file: T) => Promise<void>): Promise<unknown> =>
    mapConcurrently(files, CONCURRENT_FILES, (file) =>
      step(file).catch((error: Error) => tally.faults.set(file.key, explainFault(error))),
    );
  try {
    await mapConcurrently(settings, CONCURRENT_FILES, (file) => upload(stack, file));
    await forEach(jobs, (file) => upload(stack, file));
    // These stand for S3's notifications, and so leave out the files that wait for the night.
    const messages = jobs.filter(({ key }) => !key.startsWith(NIGHTLY.folder)).map(({ key }) => ({ key }));
    await sendMessages(stack.sqs, stack.config.lightQueueUrl, messages);
    await stack.drain();
    const { digestKey = '' } = await stack.runNightly();

    const statuses: FileStatus[] = [];
    for await (const status of listStatuses(stack)) statuses.push(status);
    await forEach(statuses, async (status) => {
      if (status.state !== 'current')
        throw new Error(`${status.state}: ${lastErrors.get(status.key) ?? status.problem ?? 'no result'}`);
      await fetchCurrent(stack, status, out, { keepsEarlierRuns: false });
    });
    const answered = statuses.filter(({ key }) => !tally.faults.has(key));
    for (const status of answered) tally.answered.push(status);
    await copyFolder(stack, DIGESTS_FOLDER, out);
    const counts = `${answered.length} of ${jobs.length} files answered`;
    const late = answered.reduce((sum, { summary }) => sum + (summary?.lateJobs ?? 0), 0);
    tally.digests.push(`Digest (${counts}, late jobs: ${late}): ${join(out, dirname(digestKey), 'digest.html')}`);
  } finally {
    bar.finish();
    await stack.close();
  }
}

function upload({ s3, config }: EmbeddedStack, file: FoundFile): Promise<void> {
  return putChunks(s3, { Bucket: config.jobsBucket, Key: file.key }, chunksOf(file));
}

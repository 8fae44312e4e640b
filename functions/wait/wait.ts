import type { DigestEntry } from '../../shared/results/digest/digest.ts';
import { worstFirst } from '../../shared/results/digest/order.ts';
import { NIGHTLY } from '../deployment.ts';
import { answeredEntry, changedEntry, deadLetterEntry, unansweredEntry } from '../nightly/entries.ts';
import { writeLines } from '../nightly/lines.ts';
import { type NightlyState, partOf, type StepHandler } from '../nightly/steps.ts';
import { type AwaitedFile, WorkFolder } from '../nightly/work.ts';
import { CONCURRENT_REQUESTS, mapConcurrently } from '../runtime/concurrency.ts';
import { stepHandler } from '../runtime/middleware.ts';
import type { Pipeline } from '../runtime/pipeline.ts';
import { readSummary } from '../store/results.ts';
import { fileStatus, type Lookups, lookupsForPass } from '../store/status.ts';

interface Finding {
  /** What the digest would say now. Absent for a file that has been deleted. */
  readonly entry?: DigestEntry;
  /** The file may still be answered before the deadline. */
  readonly isOpen?: boolean;
}

export function waitHandler(pipeline: Pipeline): StepHandler {
  return stepHandler(pipeline, { wait: waitStep });
}

/**
 * Collects the results that a part awaits. Queue depth would be no guide: it is approximate, and a queue that also
 * takes uploads may never be empty.
 */
async function waitStep(pipeline: Pipeline, state: NightlyState): Promise<NightlyState> {
  const part = partOf(state);
  const work = new WorkFolder(pipeline, state);
  const progress = await work.find('progress', part);
  // Its sweep failed, so nothing is awaited.
  if (progress === undefined) return { ...state, done: true };
  const { entries } = progress;
  const startedAt = new Date(state.startedAt);
  const waitSeconds = Math.min(state.waitSeconds ?? NIGHTLY.defaultWaitSeconds, NIGHTLY.maxWaitSeconds);
  const isOverdue = Date.now() >= startedAt.getTime() + 1000 * waitSeconds;
  const lookups = lookupsForPass(pipeline);
  const awaited: AwaitedFile[] = [];
  let { timedOut } = progress;

  await mapConcurrently(progress.awaited, CONCURRENT_REQUESTS, async (file) => {
    // Once one file is unanswered there will be another poll, so checking the rest now would waste requests.
    if (awaited.length > 0) return awaited.push(file);
    const { entry, isOpen } = await lookAt(pipeline, file, startedAt, lookups);
    if (isOpen && !isOverdue) return awaited.push(file);
    if (entry) entries.push(entry);
    timedOut ||= isOpen && entry?.status !== 'changed';
  });

  const done = awaited.length === 0;
  if (awaited.length < progress.awaited.length) await work.write('progress', part, { ...progress, awaited, timedOut });
  // Last, because the digest reads both files, and can make up for this one from the other.
  if (done) await writeLines(pipeline.s3, work.locationOf('sorted', part), entries.toSorted(worstFirst));
  pipeline.telemetry.info('Checked', { execution: state.executionName, part, awaited: awaited.length });
  return { ...state, done };
}

async function lookAt(pipeline: Pipeline, awaited: AwaitedFile, startedAt: Date, lookups: Lookups): Promise<Finding> {
  const { config } = pipeline;
  const { key, inputs, replaces } = awaited;
  // Reading the summary usually decides it. If that fails, `fileStatus` below reports why.
  const summary = (await readSummary(pipeline, key).catch(() => undefined))?.summary;
  if (summary && inputs?.includes(summary.run.input) && summary.run.id !== replaces) {
    return { entry: answeredEntry(config, summary) };
  }

  const file = await fileStatus(pipeline, key, lookups);
  if (file.state === 'deleted') return {};
  if (file.state === 'unreadable') return { entry: unansweredEntry(file), isOpen: !file.isRefused };
  // An archived file cannot be solved again, and keeps the result that it has.
  if (file.state === 'current' && file.summary && (file.summary.run.id !== replaces || file.isArchived)) {
    return { entry: answeredEntry(config, file.summary) };
  }
  if (inputs && file.inputs?.[0] !== inputs[0]) return { entry: changedEntry(key) };
  // The status of a file with a current result does not show that its forced solve failed.
  const letter = file.deadLetter ?? (replaces && (await lookups.deadLetter(key).catch(() => undefined)));
  if (letter && new Date(letter.at) >= startedAt) return { entry: deadLetterEntry(letter) };
  const isNewerThanRun = file.changedAt !== undefined && file.changedAt > startedAt;
  return { entry: isNewerThanRun ? changedEntry(key) : unansweredEntry(file), isOpen: true };
}

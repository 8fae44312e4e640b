import type { FileResult } from '../../shared/results/result.ts';
import { hasSchedule } from '../../shared/results/summary.ts';
import { NIGHTLY, type SolveMessage } from '../deployment.ts';
import type { Announcer } from '../events/announcer.ts';
import { resultEvent } from '../events/publish.ts';
import type { Store } from '../runtime/config.ts';
import type { Pipeline } from '../runtime/pipeline.ts';
import { headObject, openObject, UnreadableObject } from '../store/download.ts';
import { fingerprints, type SettingsFinder, settingsFinder } from '../store/inputs.ts';
import type { CommittedSummary } from '../store/records.ts';
import { commitResult, removeSupersededRuns, type StoredSummary } from '../store/results.ts';
import { type FileSolver, HandBack, type JobFile } from './solver.ts';

const COMMIT_ATTEMPTS = 4;

/** The stored summary, and a settings lookup that reads nothing before that summary was read. */
export interface Basis {
  readonly previous: StoredSummary | undefined;
  readonly findSettings: SettingsFinder;
}

export interface Task {
  readonly message: SolveMessage;
  readonly basis: Basis;
  /** An earlier attempt may have left files behind. */
  readonly isRetry: boolean;
}

/**
 * Makes the key's result current and announces it. A message only says where to look: what is solved is whatever the
 * key holds now, so duplicated, late and reordered messages all lead to the same result.
 */
export async function answerFile(
  pipeline: Pipeline,
  solve: FileSolver,
  announcer: Announcer,
  task: Task,
): Promise<void> {
  const { key } = task.message;
  // A result that was already current is announced too, as its writer may have died before announcing it.
  const { summary, isFirstWrite } = await announcer.announce(
    makeCurrent(pipeline, solve, task),
    (outcome) => outcome.summary && resultEvent(pipeline.config, outcome.summary),
  );
  if (summary === undefined) return;
  if (task.isRetry || !isFirstWrite) await removeSupersededRuns(pipeline, summary);
  pipeline.telemetry.info('Answered', { key, runId: summary.run.id, status: summary.status });
  pipeline.watcher?.answered?.(key);
}

async function makeCurrent(
  pipeline: Pipeline,
  solve: FileSolver,
  { message, basis }: Task,
): Promise<{ summary?: CommittedSummary; isFirstWrite?: boolean }> {
  const { key } = message;
  let { previous, findSettings } = basis;
  const unwantedRun = message.force ? (message.replaces ?? previous?.summary?.run.id) : undefined;
  let solved: { input: string; result: FileResult; plannedFrom?: Date } | undefined;
  for (let attempt = 1; attempt <= COMMIT_ATTEMPTS; attempt++) {
    const settings = await findSettings(key);
    const job = await openJobFile(pipeline, key);
    if (job === undefined) {
      pipeline.telemetry.info('The job file has been deleted', { key });
      return { summary: previous?.summary };
    }
    const inputs = fingerprints(pipeline.config, job, settings);
    const [input] = inputs;
    try {
      const known = previous?.summary;
      if (known && inputs.includes(known.run.input) && stillStands(known, job, unwantedRun)) return { summary: known };
      if (solved?.input !== input || dependsOnPrevious(solved.result)) {
        // Frees the outdated result before its successor is built.
        solved = undefined;
        const plannedFrom = nightlyStart(message, job);
        const now = plannedFrom ?? job.uploadedAt;
        const result = await solve({ key, job, settings, now, fingerprints: inputs, replaces: known });
        solved = { input, plannedFrom, result };
      }
    } finally {
      job.body?.discard();
    }
    const origin = {
      input,
      uploadedAt: job.uploadedAt.toISOString(),
      plannedFrom: solved.plannedFrom?.toISOString(),
      correlationId: job.correlationId,
    };
    const { summary, found } = await commitResult(pipeline, solved.result, origin, previous);
    if (summary) {
      countResult(pipeline, summary);
      return { summary, isFirstWrite: attempt === 1 && previous === undefined };
    }
    previous = found;
    findSettings = settingsFinder(pipeline);
  }
  throw new HandBack('Other workers keep committing first.');
}

/** Such a result holds only in the place of the one that it was made to replace. */
function dependsOnPrevious({ summary }: FileResult): boolean {
  return summary.settings?.replan === true || !hasSchedule(summary);
}

/** An archived file has no readable body. Its version is still known, so it is answered only once. */
async function openJobFile({ s3, config }: Store, key: string): Promise<JobFile | undefined> {
  const location = { Bucket: config.jobsBucket, Key: config.jobsPrefix + key };
  try {
    const body = await openObject(s3, location);
    return body && { ...body, body };
  } catch (error) {
    if (!(error instanceof UnreadableObject && error.isArchived)) throw error;
    const job = await headObject(s3, location);
    // A new upload came between the two requests.
    if (job && !job.isArchived) throw new HandBack('The archived file has just been replaced or restored.');
    return job;
  }
}

/** Whether a result with a matching fingerprint can be kept. */
function stillStands({ run, errors }: CommittedSummary, job: JobFile, unwantedRun: string | undefined): boolean {
  if (job.body === undefined) return true;
  const hasBeenRestored = errors?.some(({ code }) => code === 'archived_file');
  // The same bytes, uploaded twice in a second, differ only in their metadata.
  return run.id !== unwantedRun && !hasBeenRestored && run.correlationId === job.correlationId;
}

/** A file under `nightly/` is planned from the start of the run, as the hours since its upload have passed. */
function nightlyStart({ key, runStartedAt }: SolveMessage, { uploadedAt }: JobFile): Date | undefined {
  if (!key.startsWith(NIGHTLY.folder)) return undefined;
  return new Date(Math.max(runStartedAt ? Date.parse(runStartedAt) : Date.now(), uploadedAt.getTime()));
}

function countResult({ telemetry }: Pipeline, summary: CommittedSummary): void {
  telemetry.measure(hasSchedule(summary) ? 'filesSolved' : 'filesRefused', 1);
  telemetry.measure('jobs', summary.jobs ?? 0);
  telemetry.measure('lateJobs', summary.lateJobs ?? 0);
}

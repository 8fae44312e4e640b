import type { FileResult } from '../../shared/results/result.ts';
import { hasSchedule } from '../../shared/results/summary.ts';
import { publishEvent, resultEvent } from '../events/publish.ts';
import type { Pipeline } from '../runtime/pipeline.ts';
import { fingerprint, type SettingsFinder, settingsFinder } from '../store/inputs.ts';
import {
  type CommittedSummary,
  commitResult,
  readSummary,
  removeSupersededRuns,
  type StoredSummary,
} from '../store/results.ts';
import { openObject } from '../store/s3.ts';
import { type FileSolver, HandBack } from './solver.ts';

const COMMIT_ATTEMPTS = 4;

/** A summary, and a view of the settings that is no older than it. */
export interface Basis {
  readonly previous: StoredSummary | undefined;
  readonly findSettings: SettingsFinder;
}

export interface Task {
  readonly key: string;
  readonly basis: Basis;
  /** An earlier attempt may have left files behind. */
  readonly isRetry: boolean;
}

/**
 * Makes the key's result current and announces it. A message only says where to look: what is solved is whatever the
 * key holds now, so duplicated, late and reordered messages all lead to the same result.
 */
export async function answerFile(pipeline: Pipeline, solve: FileSolver, task: Task): Promise<void> {
  const { key } = task;
  const { summary, isFirstWrite } = await makeCurrent(pipeline, solve, task);
  if (summary === undefined) return;
  // Also when the result was there already, because its writer may have died before this line.
  await publishEvent(pipeline, resultEvent(pipeline.config, summary));
  if (task.isRetry || !isFirstWrite) await removeSupersededRuns(pipeline, summary);
  pipeline.telemetry.info('Answered', { key, runId: summary.run.id, status: summary.status });
  pipeline.watcher?.answered?.(key);
}

async function makeCurrent(
  pipeline: Pipeline,
  solve: FileSolver,
  { key, basis }: Task,
): Promise<{ summary?: CommittedSummary; isFirstWrite?: boolean }> {
  const { s3, config, telemetry } = pipeline;
  let { previous, findSettings } = basis;
  let solved: { input: string; result: FileResult } | undefined;
  for (let attempt = 1; attempt <= COMMIT_ATTEMPTS; attempt++) {
    const settings = await findSettings(key);
    const job = await openObject(s3, { Bucket: config.jobsBucket, Key: config.jobsPrefix + key });
    if (job === undefined) {
      telemetry.info('The job file has been deleted', { key });
      return { summary: previous?.summary };
    }
    const input = fingerprint(config, job, settings);
    try {
      if (previous?.summary?.run.input === input) return { summary: previous.summary };
      if (solved?.input !== input) {
        // Frees the outdated result before its successor is built.
        solved = undefined;
        solved = { input, result: await solve(key, job, settings) };
      }
    } finally {
      job.discard();
    }
    const summary = await commitResult(
      pipeline,
      solved.result,
      { input, uploadedAt: job.uploadedAt.toISOString() },
      previous,
    );
    if (summary) {
      countResult(pipeline, summary);
      return { summary, isFirstWrite: attempt === 1 && previous === undefined };
    }
    previous = await readSummary(pipeline, key);
    findSettings = settingsFinder(pipeline);
  }
  throw new HandBack('Other workers keep committing first.');
}

function countResult({ telemetry }: Pipeline, summary: CommittedSummary): void {
  telemetry.measure(hasSchedule(summary) ? 'filesSolved' : 'filesRefused', 1);
  telemetry.measure('jobs', summary.jobs ?? 0);
  telemetry.measure('lateJobs', summary.lateJobs ?? 0);
}

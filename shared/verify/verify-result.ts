import { type PreviousRows, readPreviousRows } from '../input/previous/previous-rows.ts';
import { type JobFile, readJobFile } from '../input/read-file.ts';
import { JOB_COLUMNS } from '../model/columns.ts';
import { InputError } from '../model/diagnostics.ts';
import { hasLimits, hasPools, type JobList } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { hasSchedule, isLeftOut, type Summary } from '../results/summary.ts';
import { summarySchema } from '../results/summary-schema.ts';
import { checkAsap } from './check-asap.ts';
import { checkChanges } from './check-changes.ts';
import { checkCommitments, hasCommitments, openWorkload } from './check-commitments.ts';
import { checkComparison } from './check-comparison.ts';
import { checkConflict } from './check-conflict.ts';
import { type Claims, checkFigures } from './check-figures.ts';
import { checkFrontier } from './check-frontier.ts';
import { checkLateness } from './check-lateness.ts';
import { checkLimits } from './check-limits.ts';
import { checkOptimum } from './check-optimum.ts';
import { checkSchedule } from './check-schedule.ts';
import { Findings } from './findings.ts';
import { JobFinder } from './job-finder.ts';
import type { Effort } from './optimum/best.ts';
import { defaultEffort } from './optimum/find-best.ts';
import { Replay } from './replay.ts';
import { workloadOf } from './workload.ts';

export interface StoredResult {
  readonly summaryText: string;
  /** A file that the summary names; undefined if it is not there. */
  read(path: string): Uint8Array | undefined;
}

/** Rechecks a result against its input. It shares the reader and the timeline with the solver, and nothing else. */
export async function verifyResult(
  input: Uint8Array,
  result: StoredResult,
  effort: Effort = defaultEffort(),
): Promise<Findings> {
  const findings = new Findings();
  const summary = parseSummary(result.summaryText, findings);
  if (summary === undefined) return findings;
  if (summary.source.size !== input.length) {
    findings.problem(`The result is for a file of ${summary.source.size} bytes, but this one has ${input.length}.`);
    return findings;
  }
  const overrides = { origin: "the summary's settings", json: JSON.stringify(settingsOf(summary)) };
  const findPrevious = async (): Promise<PreviousRows | undefined> => {
    if (summary.previous === undefined) return undefined;
    const bytes = result.read(summary.files.previous ?? '');
    if (bytes === undefined) throw new InputError({ code: 'bad_previous', message: 'Its previous plan is missing.' });
    return readPreviousRows({ ...summary.previous, bytes });
  };
  const file = await readJobFile(
    { key: summary.source.key, bytes: input },
    { now: new Date(), overrides, findPrevious },
  );

  if (summary.status === 'invalid') checkRefusal(summary, file, findings);
  else if (file.jobs === undefined) findings.problem(`The job file cannot be read: ${file.errors[0].message}`);
  else if (summary.status === 'infeasible') checkConflict(summary.conflict, file.jobs, effort, findings);
  else if (!hasSchedule(summary))
    findings.unconfirmed.push('whether the required jobs fit: the result leaves that open');
  else if (isExpected(summary, 'schedule')) checkPlan(summary, file.jobs, result, effort, findings);
  else
    findings.unconfirmed.push('any figure: there is no schedule to replay. Add schedule to outputs, and solve again');
  return findings;
}

/** Releases before 0.3.0 knew nothing of the floor, and took a share done for a status. */
function settingsOf({ settings = {}, columns = {}, version }: Summary): Settings {
  if (!/^0\.[12]\./.test(version)) return settings;
  const unread = Object.fromEntries(JOB_COLUMNS.filter(({ planField }) => planField).map(({ name }) => [name, null]));
  return { ...settings, runningStatuses: [], columns: { ...unread, status: columns.status, ...settings.columns } };
}

function isExpected(summary: Summary, kind: keyof Summary['files']): boolean {
  return summary.files[kind] !== undefined || !isLeftOut(summary, kind);
}

function parseSummary(text: string, findings: Findings): Summary | undefined {
  try {
    const { data, error } = summarySchema.safeParse(JSON.parse(text));
    for (const { path, message } of error?.issues ?? []) findings.problem(`summary: ${path.join('.')}: ${message}.`);
    return data;
  } catch {
    findings.problem('summary: it is not JSON.');
    return undefined;
  }
}

function checkRefusal({ errors, settings }: Summary, file: JobFile, findings: Findings): void {
  const [stated] = errors;
  if (stated === undefined) findings.problem('summary: the status is invalid, but no error is given.');
  else if (file.errors.some(({ code, line }) => code === stated.code && line === stated.line)) {
    findings.confirmed.push(`that the file cannot be read: ${stated.message}`);
  } else if (file.jobs && settings && stated.code !== 'too_large' && stated.code !== 'bad_previous') {
    findings.problem('summary: the status is invalid, but the file can be read with the settings recorded.');
  } else findings.unconfirmed.push('the refusal: it depends on settings or limits that the summary does not record');
}

function checkPlan(summary: Summary, jobs: JobList, result: StoredResult, effort: Effort, findings: Findings): void {
  const { lateJobs = 'append' } = summary.settings ?? {};
  const isLimited = hasLimits(jobs) && lateJobs !== 'reject';
  const replay = new Replay(jobs, workloadOf(jobs), summary.settings ?? {});
  const finder = new JobFinder(jobs);
  // Each step relies on those before it, so the first that finds fault is the last.
  const checkFile = (name: keyof Summary['files'], check: (bytes: Uint8Array) => void): void => {
    if (!findings.isClean) return;
    const path = summary.files[name];
    const bytes = path === undefined ? undefined : result.read(path);
    try {
      if (bytes) check(bytes);
      else findings.problem(`${name}: the file is missing.`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      findings.problem(`${name}, line ${error.diagnostic.line}: ${error.message}`);
    }
  };
  const claims = withAllDigits(result.summaryText);
  const isPlain = !(
    jobs.weight ||
    jobs.required ||
    jobs.release ||
    isLimited ||
    hasPools(jobs) ||
    hasCommitments(jobs) ||
    jobs.previous ||
    lateJobs === 'soonest'
  );
  const hasFrontier = summary.files.frontier !== undefined || (isPlain && !isLeftOut(summary, 'frontier'));
  const hasLateness = isExpected(summary, 'lateness');

  checkFile('schedule', (bytes) =>
    checkSchedule(bytes, replay, finder, lateJobs !== 'soonest' && !isLimited, findings),
  );
  if (findings.isClean && hasCommitments(jobs)) checkCommitments(replay, findings);
  const { previous } = jobs;
  if (previous) checkFile('changes', (bytes) => checkChanges(bytes, summary, replay, previous, findings));
  if (hasLateness) checkFile('lateness', (bytes) => checkLateness(bytes, replay, finder, findings));
  if (hasFrontier) checkFile('frontier', (bytes) => checkFrontier(bytes, replay, findings));
  if (findings.isClean) checkFigures(claims, replay, findings);
  if (findings.isClean) checkComparison(summary, replay, findings);
  if (!findings.isClean) return;
  const cells = hasLateness ? 'time, total, reason and earliest date' : 'time and total';
  findings.confirmed.push(`every ${cells}${hasFrontier ? ', and the frontier' : ''}`);
  const work = openWorkload(replay);
  const limits = isLimited ? checkLimits(summary, replay, work, findings) : undefined;
  if (findings.isClean && jobs.asap) checkAsap(replay, work, limits, findings);
  if (findings.isClean) checkOptimum(summary as Claims, replay, { work, limits }, effort, findings);
  if (summary.files.tradeoff)
    findings.unconfirmed.push('the trade-off: solve with a row’s max_lateness, and verify that result');
}

/** The summary with its long numbers as text, because a double would hide a change in their last digits. */
function withAllDigits(text: string): Claims {
  const stringOrLongNumber = /"(?:[^"\\]|\\.)*"|(?<=[:\s])(-?[\d.]{16,})(?=[,\s}])/g;
  return JSON.parse(text.replace(stringOrLongNumber, (all, digits) => (digits ? `"${digits}"` : all)));
}

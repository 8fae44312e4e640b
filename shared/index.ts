export { InvalidJobsError, type Job, type JobsRead, readJobs } from './library/jobs.ts';
export { type Scheduled, type ScheduleOptions, schedule, type Unscheduled } from './library/schedule.ts';
export { mooreSteps, type Step } from './library/steps.ts';
export type { Diagnostic } from './model/diagnostics.ts';
export type { Settings } from './model/settings-schema.ts';
export { formatSummary, hasSchedule, type Summary } from './results/summary.ts';
export {
  type FileResult,
  type ResultFile,
  type SettingsLayer,
  type SolveOptions,
  type Source,
  solveFile,
  TooHeavyError,
} from './solve-file.ts';

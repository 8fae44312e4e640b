export type { Diagnostic } from './input/diagnostics.ts';
export type { Settings } from './input/settings-schema.ts';
export { InvalidJobsError, type Job, type JobsRead, readJobs } from './library/jobs.ts';
export { type Scheduled, type ScheduleOptions, schedule, type Unscheduled } from './library/schedule.ts';
export { mooreSteps, type Step } from './library/steps.ts';
export { formatSummary, hasSchedule, type Summary } from './report/summary.ts';
export {
  type FileResult,
  type ResultFile,
  type SettingsLayer,
  type SolveOptions,
  type Source,
  solveFile,
  TooHeavyError,
} from './solve-file.ts';

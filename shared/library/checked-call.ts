import { readObjects } from '../input/read-objects.ts';
import type { Diagnostic } from '../model/diagnostics.ts';
import type { AnyJob } from '../model/job.ts';
import type { JobList } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { InvalidJobsError } from './errors.ts';
import { type AnyOptions, settingsOf } from './options.ts';

export interface CheckedCall {
  readonly list: JobList;
  readonly settings: Settings;
  readonly warnings: Diagnostic[];
}

/** A call's jobs and options, checked. */
export function checkCall(jobs: readonly AnyJob[], options: AnyOptions): CheckedCall {
  if (!Array.isArray(jobs))
    throw new TypeError('The jobs must be an array, such as [{ processingTime: 5, dueDate: 6 }].');
  const settings = settingsOf(options);
  const { jobs: list, errors, warnings } = readObjects(jobs, settings, new Date());
  if (list === undefined) throw new InvalidJobsError(errors, 'Job');
  return { list, settings, warnings };
}

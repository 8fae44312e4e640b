import { type ObjectContext, readObjects } from '../input/read-objects.ts';
import type { Diagnostic } from '../model/diagnostics.ts';
import type { AnyJob } from '../model/job.ts';
import type { JobList } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { warningsWithoutPrevious } from '../results/plan-warnings.ts';
import { InvalidJobsError } from './errors.ts';
import { type AnyOptions, settingsOf } from './options.ts';

export interface CheckedCall {
  readonly list: JobList;
  readonly settings: Settings;
  readonly warnings: Diagnostic[];
  readonly questions: Diagnostic[];
}

/** A call's jobs and options, checked. Only `plan` gives the `floor`. */
export function checkCall(
  jobs: readonly AnyJob[],
  options: AnyOptions,
  floor?: Pick<ObjectContext, 'previous'>,
): CheckedCall {
  if (!Array.isArray(jobs))
    throw new TypeError('The jobs must be an array, such as [{ processingTime: 5, dueDate: 6 }].');
  const settings = settingsOf(options);
  const context = { settings, now: new Date(), readsFloor: floor !== undefined, ...floor };
  const { jobs: list, errors, warnings, questions } = readObjects(jobs, context);
  if (list === undefined) throw new InvalidJobsError(errors, 'Job');
  const unused = floor ? [] : warningsWithoutPrevious(settings, 'Call plan, with the option previous.');
  return { list, settings, warnings: [...unused, ...warnings], questions };
}

import { expect } from 'vitest';
import { type JobFile, readJobFile } from '../../../shared/input/read-file.ts';
import type { JobList } from '../../../shared/model/jobs.ts';
import type { Settings } from '../../../shared/model/settings-schema.ts';

export const NOW = new Date('2027-05-03T06:00:00Z');
export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;

export function read(content: string | Uint8Array, settings: Settings = {}): Promise<JobFile> {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  return readJobFile(
    { key: 'jobs', bytes },
    { now: NOW, overrides: { origin: 'the test', json: JSON.stringify(settings) } },
  );
}

/** The jobs of a file that must have no errors. */
export async function jobsIn(content: string | Uint8Array, settings: Settings = {}): Promise<JobList> {
  const { jobs, errors } = await read(content, settings);
  expect(errors).toEqual([]);
  return jobs as JobList;
}

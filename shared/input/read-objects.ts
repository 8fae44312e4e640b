import { type Diagnostic, Diagnostics, InputError } from '../model/diagnostics.ts';
import type { AnyJob } from '../model/job.ts';
import type { JobList } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { TextColumn } from '../model/text-column.ts';
import type { Cells } from './columns/cells.ts';
import { interpretCells } from './interpret.ts';
import { ValueColumn } from './values/value-column.ts';

/** It has `jobs` exactly when it has no errors. A diagnostic's `line` is the job's number, from 1. */
export interface ObjectsRead {
  readonly jobs?: JobList;
  readonly errors: Diagnostic[];
  readonly warnings: Diagnostic[];
}

const POINT_FIELDS = ['dueDate', 'releaseDate', 'latestDate'] as const;
const TITLES = { id: 'id', machine: 'machine' };

/** A program's jobs to the model, under the same checks and with the same exact decimals as a file's. */
export function readObjects(objects: readonly AnyJob[], settings: Settings, now: Date): ObjectsRead {
  const diagnostics = new Diagnostics();
  const { errors, warnings } = diagnostics;
  try {
    const stray = objects.findIndex((job) => typeof job !== 'object' || job === null);
    if (stray >= 0) {
      const message = 'This is not a job. Pass an object with a processingTime.';
      throw new InputError({ code: 'not_a_job', message, line: stray + 1 });
    }
    const isDated = typeof settings.start === 'string' || objects.some(hasDate);
    const known = { decimalMark: '.', ...(!isDated && { start: 0 }), ...settings } as const;
    const jobs = interpretCells(
      columnsOf(objects, diagnostics),
      { settings: known, now, isDated, titles: TITLES },
      diagnostics,
    );
    if (errors.length === 0) return { jobs, errors, warnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    diagnostics.error(error.diagnostic);
  }
  return { errors, warnings };
}

function hasDate(job: AnyJob): boolean {
  return POINT_FIELDS.some((field) => job[field] != null && typeof job[field] !== 'number');
}

function columnsOf(jobs: readonly AnyJob[], diagnostics: Diagnostics): Cells {
  const lines = new Uint32Array(jobs.length).map((_, row) => row + 1);
  const has = (field: keyof AnyJob): boolean => jobs.some((job) => job[field] !== undefined);
  const values = (field: keyof AnyJob): ValueColumn => {
    const column = new ValueColumn({ text: field }, diagnostics);
    column.lines = lines;
    column.resize(jobs.length);
    for (let row = 0; row < jobs.length; row++) column.setValue(row, jobs[row][field]);
    return column;
  };
  const optional = (field: keyof AnyJob): ValueColumn | undefined => (has(field) ? values(field) : undefined);
  return {
    count: jobs.length,
    lines,
    ids: jobs.length > 0 && jobs.every(({ id }) => id != null) ? textsOf(jobs, 'id') : undefined,
    machines: has('machine') ? textsOf(jobs, 'machine') : undefined,
    processing: values('processingTime'),
    due: values('dueDate'),
    release: optional('releaseDate'),
    latest: optional('latestDate'),
    weight: optional('weight'),
    required: optional('required'),
  };
}

function textsOf(jobs: readonly AnyJob[], field: 'id' | 'machine'): TextColumn {
  const texts = new TextColumn(jobs.length);
  for (const job of jobs) texts.add(String(job[field] ?? ''));
  return texts;
}

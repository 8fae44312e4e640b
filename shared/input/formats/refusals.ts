import { InputError } from '../../model/diagnostics.ts';
import { LIMITS } from '../../model/size-limits.ts';

export function emptyFile(what = 'file'): InputError {
  return new InputError({
    code: 'empty_file',
    message: `The ${what} is empty. It needs a header row with processing_time and due_date, then a row for each job.`,
  });
}

export function textTooLarge(): InputError {
  return new InputError({
    code: 'file_too_large',
    message: `The file holds more than ${LIMITS.textBytes / 2 ** 20} MiB of text. Split it by machine, or leave out columns that you do not need.`,
  });
}

export function cellTooLong(line: number): InputError {
  return new InputError({
    code: 'cell_too_long',
    message: `A cell is longer than ${LIMITS.cellBytes / 2 ** 10} KiB. Shorten it, or leave out its column.`,
    line,
  });
}

export function tooManyColumns(line: number): InputError {
  return new InputError({
    code: 'too_many_columns',
    message: `There are more than ${LIMITS.columns} columns. Leave out those that you do not need.`,
    line,
  });
}

export function unsupported(kind: string, remedy = 'Save the jobs as CSV, xlsx or JSON.'): InputError {
  return new InputError({ code: 'unsupported_format', message: `The file is ${kind}. ${remedy}` });
}

export function damaged(what: string): InputError {
  return new InputError({
    code: 'damaged_file',
    message: `The file is damaged or cut short: ${what}. Save or copy it again.`,
  });
}

export function tooManyRows(line: number): InputError {
  return new InputError({
    code: 'too_many_jobs',
    message: `There are more than ${LIMITS.jobs.toLocaleString('en-US')} jobs. Split the file by machine.`,
    line,
  });
}

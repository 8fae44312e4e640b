import type { Diagnostic } from '../model/diagnostics.ts';

/**
 * The jobs cannot be scheduled as they are. `errors` holds the first 100 problems; there, `line` is the job's number
 * from 1 for objects, and the file's line for a file.
 *
 * @example
 * try {
 *   schedule([{ processingTime: -1 }]);
 * } catch (error) {
 *   if (error instanceof InvalidJobsError) console.log(error.errors[0].code); // negative_time
 * }
 */
export class InvalidJobsError extends Error {
  readonly errors: readonly Diagnostic[];

  constructor(errors: readonly Diagnostic[], place: string) {
    const [{ line, column, message }] = errors;
    super(`${line ? `${place} ${line}${column ? `, ${column}` : ''}: ` : ''}${message}`);
    this.name = 'InvalidJobsError';
    this.errors = errors;
  }
}

/**
 * Thrown by `solveFile` under its `light` option.
 *
 * @deprecated Pass `searchSeconds`, and look at the result's `cappedBy`.
 * @example
 * const source = { key: 'jobs.csv', text: 'p,d\n5,6' };
 * const failure = await solveFile(source, { memoryBytes: 1, light: { searchSeconds: 2 } }).catch((error) => error);
 * console.log(failure instanceof TooHeavyError); // true
 */
export class TooHeavyError extends Error {}

import { indicesWhere } from '../support/columns.ts';
import { inOrderOf } from '../support/sort.ts';
import { dispatch } from './dispatch.ts';
import { endsOf, type Instance, type Sequences } from './instance.ts';
import { endAfter } from './timing.ts';

/** The same order, with only the jobs that have a time to end by, and meet it. */
export function withoutMisses(instance: Instance, sequences: Sequences, endBy: Float64Array): Sequences {
  return sequences.map((sequence) => {
    let clock = 0;
    return sequence.filter((job) => {
      const end = endAfter(instance, job, clock);
      const fits = end <= endBy[job] && endBy[job] < Infinity;
      if (fits) clock = end;
      return fits;
    });
  });
}

/** Adds the absent jobs that have a time to end by, the most urgent first. They may miss it, but no other does. */
export function withAbsentJobs(instance: Instance, sequences: Sequences, endBy: Float64Array): Sequences {
  const ends = endsOf(instance, sequences);
  const absent = indicesWhere(ends.length, (job) => ends[job] === Infinity && endBy[job] < Infinity);
  return absent.length === 0 ? sequences : dispatch(instance, { sequences, endBy }, inOrderOf(endBy, absent));
}

/** Every job that has a time to end by, as nearly as possible where these sequences have it. */
export function adapted(instance: Instance, sequences: Sequences, endBy: Float64Array): Sequences {
  return withAbsentJobs(instance, withoutMisses(instance, sequences, endBy), endBy);
}

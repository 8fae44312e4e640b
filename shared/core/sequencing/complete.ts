import { indicesWhere } from '../support/columns.ts';
import { JobQueue } from '../support/queue.ts';
import { endsOf, endsToKeep, type Instance, type Sequences } from './instance.ts';
import { interleave } from './soonest.ts';
import { endAfter } from './timing.ts';

/**
 * Gives each job that was left out to the machine that is free first. Any that are on time there go before the rest.
 */
export function withAllJobs(instance: Instance, partial: Sequences): Sequences {
  const ends = endsOf(instance, partial);
  const free = new JobQueue();
  const sequences = partial.map((sequence, machine) => {
    free.push(sequence.length > 0 ? ends[sequence[sequence.length - 1]] : 0, machine);
    return [...sequence];
  });
  const append = (job: number): void => {
    const end = endAfter(instance, job, free.minKey);
    const machine = free.pop();
    sequences[machine].push(job);
    free.push(end, machine);
  };
  const late: number[] = [];
  for (const job of indicesWhere(ends.length, (job) => ends[job] === Infinity)) {
    if (endAfter(instance, job, free.minKey) <= instance.due[job]) append(job);
    else late.push(job);
  }
  late.forEach(append);
  return sequences;
}

/** Moves each machine's late jobs forward, unless that would make one of them end later. */
export function withLateJobsSoonest(instance: Instance, sequences: Sequences): Sequences {
  const ends = endsOf(instance, sequences);
  const endBy = endsToKeep(instance, sequences);
  const isLate = (job: number): boolean => ends[job] > instance.due[job];
  const moved = sequences.map((sequence) => {
    const jobs = Uint32Array.from(sequence);
    const onTime = jobs.filter((job) => !isLate(job));
    return [...interleave(instance, endBy, onTime, jobs.filter(isLate))];
  });
  const movedEnds = endsOf(instance, moved);
  return sequences.map((sequence, machine) =>
    sequence.some((job) => isLate(job) && movedEnds[job] > ends[job]) ? sequence : moved[machine],
  );
}

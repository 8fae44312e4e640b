import { endsOf, endsToKeep, type Runs, type Shop } from '../sequencing/instance.ts';
import { interleave } from '../sequencing/soonest.ts';
import { endAfter } from '../sequencing/timing.ts';
import { indicesWhere } from '../support/columns.ts';
import { JobQueue } from '../support/queue.ts';

/** Gives each job that was left out to the machine that is free first. Any that are on time there go before the rest. */
export function withAllJobs(shop: Shop, partial: Runs): Runs {
  const ends = endsOf(shop, partial);
  const free = new JobQueue();
  const runs = partial.map((run, machine) => {
    free.push(run.length > 0 ? ends[run[run.length - 1]] : 0, machine);
    return [...run];
  });
  const append = (job: number): void => {
    const end = endAfter(shop, job, free.leastKey);
    const machine = free.pop();
    runs[machine].push(job);
    free.push(end, machine);
  };
  const late: number[] = [];
  for (const job of indicesWhere(ends.length, (job) => ends[job] === Infinity)) {
    if (endAfter(shop, job, free.leastKey) <= shop.due[job]) append(job);
    else late.push(job);
  }
  late.forEach(append);
  return runs;
}

/** Moves each machine's late jobs forward, unless that would make one of them end later. */
export function withLateJobsSoonest(shop: Shop, runs: Runs): Runs {
  const ends = endsOf(shop, runs);
  const endBy = endsToKeep(shop, runs);
  const isLate = (job: number): boolean => ends[job] > shop.due[job];
  const moved = runs.map((run) => {
    const jobs = Uint32Array.from(run);
    const onTime = jobs.filter((job) => !isLate(job));
    return [...interleave(shop, endBy, onTime, jobs.filter(isLate))];
  });
  const movedEnds = endsOf(shop, moved);
  return runs.map((run, machine) =>
    run.some((job) => isLate(job) && movedEnds[job] > ends[job]) ? run : moved[machine],
  );
}

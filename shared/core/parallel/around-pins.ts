// One machine whose only release dates are those of pinned jobs. Relax-and-fix: L. A. Wolsey, "Integer Programming",
// Wiley (1998).
import type { Budget, Solver } from '../problem.ts';
import { endsForSet, type Instance, keeps, requiredOf } from '../sequencing/instance.ts';
import { shareOf, untilProved } from '../support/budget.ts';
import { indicesWhere, subproblem } from '../support/columns.ts';
import { flagsAt, gather, gatherIndices, identity } from '../support/indices.ts';
import { inOrderOf } from '../support/sort.ts';
import type { HeadStart } from './head-start.ts';

const TUNING = {
  /** Checks of the budget: for the first relaxation, which gives the bound, and for each later one. */
  checksForBound: 2000,
  checksARepair: 200,
  /** The jobs on either side of a pin that may change sides, and the most of their subsets to try. */
  jobsBefore: 12,
  jobsAfter: 28,
  maxNodes: 50_000,
  /** Each pin takes a pass over the jobs. */
  maxJobsVisited: 2e7,
};

/** An answer for some of the jobs, as if each pin only had to end in time. */
interface Relaxed extends HeadStart {
  /** When each of the instance's jobs must end in it. */
  readonly endBy: Float64Array;
}

/**
 * Without the pins' release dates there is a far stronger search, and its answer mostly holds if no time is lost
 * before a pin. So the time up to each pin is filled as full as it can be, and only where that is not enough are the
 * jobs after it chosen again. Undefined for other release dates.
 */
export function solveAroundPins(instance: Instance, budget: Budget, solveSimpler: Solver): HeadStart | undefined {
  const { processing, release, deadline } = instance;
  const pins = inOrderOf(
    release,
    indicesWhere(release.length, (job) => release[job] > 0),
  );
  const arePinned = pins.every((job) => release[job] + processing[job] === deadline[job]);
  if (!arePinned || pins.length * release.length > TUNING.maxJobsVisited) return undefined;
  let open = identity(release.length);
  const first = relax(instance, open, 0, shareOf(budget, TUNING.checksForBound), solveSimpler);
  let relaxed = first;
  let sequence: number[] = [];
  let clock = 0;
  for (const pin of pins) {
    if (relaxed === undefined) return first;
    const before = fillUpTo(
      instance,
      pin,
      clock,
      byUrgency(open, relaxed).filter((job) => release[job] === 0),
      relaxed.endBy,
    );
    sequence = [...sequence, ...before, pin];
    clock = deadline[pin];
    const isPlaced = flagsAt(release.length, sequence);
    open = open.filter((job) => !isPlaced[job]);
    if (stillFits(instance, byUrgency(open, relaxed), clock, relaxed.endBy)) continue;
    relaxed = relax(instance, open, clock, shareOf(budget, TUNING.checksARepair), solveSimpler);
  }
  const sequences = relaxed && [[...sequence, ...byUrgency(open, relaxed)]];
  return first && sequences && keeps(instance, sequences, deadline) ? { ...first, sequences } : first;
}

function relax(
  instance: Instance,
  jobs: Uint32Array,
  start: number,
  budget: Budget,
  solveSimpler: Solver,
): Relaxed | undefined {
  const part = subproblem({ ...instance, release: undefined, required: requiredOf(instance) }, jobs);
  const deadlines = { levels: [gather(instance.deadline, jobs)], start };
  const solution = solveSimpler({ ...part, due: part.due.map((time) => time - start), deadlines }, untilProved(budget));
  if (!('order' in solution)) return undefined;
  const onTime = gatherIndices(jobs, solution.order.subarray(0, solution.onTimeCount)).sort();
  return { lowerBound: solution.lowerBound, solver: solution.solver, onTime, endBy: endsForSet(instance, onTime) };
}

/** Without the jobs that can wait until all others are done. */
function byUrgency(jobs: Uint32Array, { endBy }: Relaxed): Uint32Array {
  return inOrderOf(
    endBy,
    jobs.filter((job) => endBy[job] < Infinity),
  );
}

function stillFits({ processing }: Instance, jobs: Uint32Array, start: number, endBy: Float64Array): boolean {
  let clock = start;
  return jobs.every((job) => {
    clock += processing[job];
    return clock <= endBy[job];
  });
}

/** A subset sum, by depth-first search: the jobs that leave the least idle time before the pin, with the others in time after it. */
function fillUpTo(
  { processing, release, deadline }: Instance,
  pin: number,
  start: number,
  jobs: Uint32Array,
  endBy: Float64Array,
): number[] {
  let fitting = 0;
  let room = release[pin] - start;
  for (; fitting < jobs.length && processing[jobs[fitting]] <= room; fitting++) room -= processing[jobs[fitting]];
  const settled = Math.max(0, fitting - TUNING.jobsBefore);
  const last = Math.min(jobs.length, fitting + TUNING.jobsAfter);
  const chosen: number[] = [];
  let best = { jobs: [...jobs.subarray(settled, fitting)], idle: Infinity };
  let nodes = 0;
  const decide = (at: number, idle: number, after: number): void => {
    if (best.idle === 0 || nodes++ > TUNING.maxNodes) return;
    if (at === last) {
      if (idle < best.idle) best = { jobs: [...chosen], idle };
      return;
    }
    const job = jobs[at];
    if (processing[job] <= idle) {
      chosen.push(job);
      decide(at + 1, idle - processing[job], after);
      chosen.pop();
    }
    if (after + processing[job] <= endBy[job]) decide(at + 1, idle, after + processing[job]);
  };
  decide(
    settled,
    best.jobs.reduce((idle, job) => idle + processing[job], room),
    deadline[pin],
  );
  return [...jobs.subarray(0, settled), ...best.jobs];
}

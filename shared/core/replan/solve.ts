// Among the schedules with the least late weight: the fewest jobs that turn late, and then the fewest that move.
import { type Budget, type PreviousSchedule, type Problem, type Schedule, type Solver, WAS_LATE } from '../problem.ts';
import { annealInSlices } from '../sequencing/annealing/slices.ts';
import { withAllJobs } from '../sequencing/complete.ts';
import { Disruption } from '../sequencing/disruption.ts';
import { instanceAround, sequencesIn } from '../sequencing/instance.ts';
import { fitsAlone, rescheduled } from '../sequencing/timing.ts';
import { shareOf, untilProved } from '../support/budget.ts';
import { sum } from '../support/columns.ts';
import { Meter } from '../support/meter.ts';
import { betterCandidate, type Candidate, candidateOf, previousOrder, type ReplanInstance } from './candidates.ts';

const TUNING = {
  /** Each round of annealing tries this many moves in all, within these limits for each job. */
  movesARound: 600_000,
  minMovesAJob: 20,
  maxMovesAJob: 2000,
  heats: [1, 4, 1],
  /** For a search that may well fail, and must leave time for what follows it. A check is about a millisecond. */
  checksATry: 500,
  /** A pool of more jobs is seldom proved, so its search is only a try. */
  maxJobsOfSmallPool: 24,
};

/** The problem must have a `previous` schedule, and an `incumbent` whose late weight is the one to keep. */
export function solveReplan({ incumbent, ...problem }: Problem, budget: Budget, solveSimpler: Solver): Schedule {
  return new Replan(problem, incumbent as Schedule, budget, solveSimpler).run();
}

class Replan {
  private readonly problem: Problem;
  private readonly previous: PreviousSchedule;
  private readonly incumbent: Schedule;
  private readonly instance: ReplanInstance;
  private readonly budget: Budget;
  private readonly solveSimpler: Solver;
  /** The jobs that were on time, and cannot be so now even alone. */
  private readonly mustTurnLate: number;
  private readonly asBefore?: Candidate;
  private best: Candidate;

  constructor(problem: Problem, incumbent: Schedule, budget: Budget, solveSimpler: Solver) {
    this.problem = problem;
    this.previous = problem.previous as PreviousSchedule;
    this.incumbent = incumbent;
    this.budget = budget;
    this.solveSimpler = solveSimpler;
    const instance = { ...instanceAround(problem, incumbent), disruption: new Disruption(this.previous) };
    this.instance = instance;
    this.mustTurnLate = sum(problem.due.map((_, job) => instance.disruption.turnsLate(job, fitsAlone(instance, job))));
    const afresh = candidateOf(instance, sequencesIn(incumbent)) as Candidate;
    this.asBefore = previousOrder(instance, this.previous);
    this.best = this.asBefore ? betterCandidate(this.asBefore, afresh) : afresh;
  }

  run(): Schedule {
    const { machineCount, hasReleases } = this.instance;
    const anneals = machineCount > 1 || hasReleases;
    if (machineCount === 1 && !(hasReleases && this.incumbent.deadline)) this.keepOnTimeJobs();
    if (anneals && this.asBefore && this.asBefore !== this.best) this.anneal(this.asBefore);
    if (anneals) this.anneal(this.best);
    const annealed = this.best;
    const isProved = this.best.turnedLate === this.mustTurnLate || this.weighTurningLate();
    if (anneals && this.best !== annealed) this.anneal(this.best);
    const schedule = rescheduled(this.problem, this.incumbent, withAllJobs(this.instance, this.best.sequences));
    return { ...schedule, turnedLateIsMinimal: isProved };
  }

  private get isSettled(): boolean {
    return this.best.turnedLate === this.mustTurnLate && this.best.moves === 0;
  }

  /**
   * Mostly no job need turn late, and requiring that is a far easier problem than counting those that do.
   * The first try also leaves the late jobs late.
   */
  private keepOnTimeJobs(): void {
    const { instance, previous } = this;
    const required = previous.status.map(
      (_, job) =>
        +(this.problem.required?.[job] || (instance.disruption.turnsLate(job, false) && fitsAlone(instance, job))),
    );
    const weight = instance.weight.map((value, job) => (previous.status[job] === WAS_LATE ? 0 : value));
    if (!this.isSettled) this.solveWith({ required, weight }, shareOf(this.budget, TUNING.checksATry));
    if (this.best.turnedLate > this.mustTurnLate) this.solveWith({ required }, shareOf(this.budget, TUNING.checksATry));
  }

  /**
   * Lexicographic weights: a unit of late weight costs more than all the jobs that turn late so far.
   * Returns whether that proved their number.
   */
  private weighTurningLate(): boolean {
    const { instance, budget } = this;
    const factor = this.best.turnedLate + 1;
    const weight = instance.weight.map((value, job) => factor * value + instance.disruption.turnsLate(job, false));
    if (sum(weight) > Number.MAX_SAFE_INTEGER) return false;
    const isLargePool = instance.machineCount > 1 && weight.length > TUNING.maxJobsOfSmallPool;
    return this.solveWith({ weight }, isLargePool ? shareOf(budget, TUNING.checksATry) : budget);
  }

  /** Solves the problem afresh with these changes, under the deadlines as raised. Returns whether that was proved. */
  private solveWith(changes: Partial<Problem>, budget: Budget): boolean {
    const { deadline } = this.incumbent;
    const solution = this.solveSimpler(
      {
        ...this.problem,
        deadlines: deadline && { levels: [deadline], start: 0 },
        previous: { ...this.previous, sequences: this.best.sequences.map((jobs) => Uint32Array.from(jobs)) },
        ...changes,
      },
      untilProved(budget),
    );
    const found = 'order' in solution ? candidateOf(this.instance, sequencesIn(solution)) : undefined;
    this.best = betterCandidate(this.best, found);
    return found !== undefined && solution.status === 'optimal';
  }

  private anneal(start: Candidate): void {
    const { instance } = this;
    const meter = new Meter(this.budget);
    const share = TUNING.movesARound / instance.due.length;
    const movesAJob = Math.max(TUNING.minMovesAJob, Math.min(TUNING.maxMovesAJob, share));
    let current = start;
    for (const [seed, heat] of TUNING.heats.entries()) {
      if (this.isSettled || meter.check()) return;
      const { sequences } = annealInSlices(instance, current, { movesAJob, heat }, seed, meter);
      current = betterCandidate(current, candidateOf(instance, sequences));
      this.best = betterCandidate(this.best, current);
    }
  }
}

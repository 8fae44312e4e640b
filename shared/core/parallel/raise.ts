// With release dates or several machines, even keeping deadlines is NP-hard, so raising them takes a search.
// Its effort is fixed and ignores the caller's budget, so that the deadlines do not depend on the time limit.
import type { Budget, Solver } from '../problem.ts';
import type { DeadlineLevel } from '../sequencing/deadlines.ts';
import { dispatch } from '../sequencing/dispatch.ts';
import { emptySequences, endsOf, type Instance, keeps, type Sequences } from '../sequencing/instance.ts';
import { adapted } from '../sequencing/warm-start.ts';
import { shareOf } from '../support/budget.ts';
import { inOrderOf } from '../support/sort.ts';
import { findFeasible } from './place.ts';

/** Checks are of the budget, each about a millisecond of work. */
const TUNING = {
  checksToKeepAll: 300,
  /** For shortening the worst miss, and again for winning back single deadlines. */
  checksToImprove: 150,
  checksAProbe: 30,
  /** A probe sorts and dispatches the jobs before it counts any work. */
  jobsACheck: 300,
  memoryBytes: 2 ** 24,
  /** In a larger problem so short a search could mend next to nothing. */
  maxJobs: 20_000,
};

/** Finds sequences that keep the `binding` times, and miss one level of deadlines as little as they can. */
export class DeadlineSearch {
  private readonly instance: Instance;
  private readonly level: DeadlineLevel;
  private readonly binding: Float64Array;
  private readonly solveSimpler: Solver;
  /** The jobs that have a deadline on this level, the most urgent first. */
  private readonly jobs: Uint32Array;
  private checksLeft = 0;

  constructor(instance: Instance, level: DeadlineLevel, binding: Float64Array, solveSimpler: Solver) {
    this.instance = instance;
    this.level = level;
    this.binding = binding;
    this.solveSimpler = solveSimpler;
    this.jobs = level.order.filter((job) => level.wanted[job] < Infinity);
  }

  /** `feasible` keeps the binding times. What a `previous` schedule still keeps is not given up for nothing. */
  run(feasible: Sequences, previous?: Sequences): Sequences {
    const dispatched = this.dispatched(feasible);
    const asBefore = previous && this.asBefore(previous);
    const first = asBefore && this.worstMiss(asBefore) <= this.worstMiss(dispatched) ? asBefore : dispatched;
    if (this.worstMiss(first) === 0 || this.jobs.length > TUNING.maxJobs) return first;
    return this.probe(this.level.wanted, TUNING.checksToKeepAll) ?? this.winBackDeadlines(this.shortenWorstMiss(first));
  }

  /** The better of two dispatches in order of urgency: around the feasible sequences, and afresh. */
  private dispatched(feasible: Sequences): Sequences {
    const { instance, binding } = this;
    const around = dispatch(instance, { sequences: feasible, endBy: binding }, this.jobs);
    if (this.worstMiss(around) === 0 || !binding.some(Number.isFinite)) return around;
    const endBy = this.withBinding(this.level.wanted);
    const jobs = inOrderOf(endBy, this.level.order).filter((job) => endBy[job] < Infinity);
    const afresh = dispatch(instance, { sequences: emptySequences(instance), endBy }, jobs);
    return keeps(instance, afresh, binding) && this.worstMiss(afresh) < this.worstMiss(around) ? afresh : around;
  }

  private asBefore(previous: Sequences): Sequences | undefined {
    const { instance, level, binding } = this;
    const ends = endsOf(instance, previous);
    const deadline = level.wanted.map((time, job) => (ends[job] < Infinity ? Math.max(time, ends[job]) : time));
    const sequences = adapted(instance, previous, this.withBinding(deadline));
    return keeps(instance, sequences, binding) ? sequences : undefined;
  }

  /**
   * Bisects on an extension of all deadlines. One tick less comes first, as the dispatch is often the best there is.
   */
  private shortenWorstMiss(first: Sequences): Sequences {
    const { instance, level } = this;
    let best = first;
    let miss = this.worstMiss(best);
    this.checksLeft = TUNING.checksToImprove;
    for (let low = 1, extension = miss - 1; low < miss && this.checksLeft > 0; ) {
      const deadline = level.extendedBy(extension);
      const found = this.probe(deadline, TUNING.checksAProbe);
      // Dispatching again keeps the extension from loosening the deadlines that do not need it.
      if (found) best = dispatch(instance, { sequences: found, endBy: this.withBinding(deadline) }, this.jobs);
      else low = extension + 1;
      miss = this.worstMiss(best);
      extension = low + Math.floor((miss - low) / 2);
    }
    return best;
  }

  /** Tries to keep each missed deadline after all, with no other missed by more than it is already. */
  private winBackDeadlines(first: Sequences): Sequences {
    const { wanted } = this.level;
    let best = first;
    let ends = endsOf(this.instance, best);
    this.checksLeft = TUNING.checksToImprove;
    for (const job of this.jobs) {
      if (ends[job] <= wanted[job] || this.checksLeft <= 0) continue;
      const deadline = wanted.map((time, other) => (other === job ? time : Math.max(time, ends[other])));
      best = this.probe(deadline, TUNING.checksAProbe) ?? best;
      ends = endsOf(this.instance, best);
    }
    return best;
  }

  private probe(deadline: Float64Array, maxChecks: number): Sequences | undefined {
    const endBy = this.withBinding(deadline);
    const counting: Budget = {
      isSpent: () => {
        this.checksLeft--;
        return false;
      },
      memoryBytes: TUNING.memoryBytes,
    };
    this.checksLeft -= Math.max(0.5, endBy.length / TUNING.jobsACheck);
    return findFeasible(this.instance, endBy, shareOf(counting, maxChecks), this.solveSimpler);
  }

  private withBinding(deadline: Float64Array): Float64Array {
    return deadline.map((time, job) => Math.min(time, this.binding[job]));
  }

  private worstMiss(sequences: Sequences): number {
    return this.level.worstMiss(endsOf(this.instance, sequences));
  }
}

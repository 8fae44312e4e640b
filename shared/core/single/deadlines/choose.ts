import type { Budget, Problem } from '../../problem.ts';
import { commonDivisor, indicesWhere, sum, weightsOf } from '../../support/columns.ts';
import { Meter } from '../../support/meter.ts';
import { sortedOrder } from '../../support/sort.ts';
import { choiceOf } from '../choice.ts';
import { KnapsackSearch } from '../knapsacks/search.ts';
import { independentComponents, packingOf } from './components.ts';
import { fill } from './fill.ts';
import { PackingModel } from './model.ts';

const TUNING = {
  /** Up to this many jobs the least work is nearly always proved in a moment, so it gets up to a second or so. */
  smallFile: 300,
  stepsForASmallTie: 1e8,
  /** In a larger file that proof can take far longer than the weight's, so it gets this share of what that took. */
  shareForALargeTie: 0.25,
  /** With less, not even the narrowest sweep would end. */
  minStepsForATie: 1e5,
};

/** Which jobs are to be on time. */
export interface OnTimeSet {
  readonly isOnTime: Uint8Array;
  readonly lowerBound: number;
  readonly workIsMinimal: boolean;
}

/** The least late weight and then on-time work, for one machine on which every job can end by its `deadline`. */
export function chooseOnTime(problem: Problem, deadline: Float64Array, budget: Budget): OnTimeSet {
  const { processing, due } = problem;
  const weight = weightsOf(problem);
  const isOnTime = new Uint8Array(due.length).map((_, job) => +(processing[job] <= due[job]));
  const open = indicesWhere(due.length, (job) => isOnTime[job] && processing[job] > 0 && due[job] < deadline[job]);
  const jobs = open.filter((job) => weight[job] > 0);
  const whole = packingOf(problem, deadline, jobs);
  // Bounds are rounded to whole units, so the coarsest unit makes them tightest.
  const unit = commonDivisor(whole.weight);
  const components = independentComponents({ ...whole, weight: whole.weight.map((value) => value / unit) });
  const meter = new Meter(budget);
  const searches = components.map(({ packing }) => {
    const model = new PackingModel(packing, meter);
    return new KnapsackSearch(model, model.firstChoice);
  });

  const hopeless = sum(weight.filter((_, job) => !isOnTime[job]));
  const atStake = hopeless + unit * components.reduce((total, { packing }) => total + sum(packing.weight), 0);
  const report = (): number => {
    const lowerBound = searches.reduce((left, { upperBound }) => left - unit * upperBound, atStake);
    const lateWeight = searches.reduce((left, { best }) => left - unit * best.weight, atStake);
    budget.report?.(lateWeight, lowerBound);
    return lowerBound;
  };
  roundRobin(searches, (search) => search.isWeightProved, meter, report);
  const steps = due.length <= TUNING.smallFile ? TUNING.stepsForASmallTie : TUNING.shareForALargeTie * meter.steps;
  const proved = steps < TUNING.minStepsForATie ? [] : searches.filter((search) => search.isWeightProved);
  roundRobin(proved, (search) => search.isWorkProved, new Meter(budget, steps));

  components.forEach((component, index) => {
    component.jobs.forEach((job, at) => {
      isOnTime[jobs[job]] = searches[index].best.isOnTime[at];
    });
  });
  const workIsMinimal = searches.every((search) => search.isWorkProved);
  if (!weight.includes(0)) return { isOnTime, lowerBound: report(), workIsMinimal };

  // The jobs that cost nothing get the room that is left, shortest first.
  const packing = packingOf(problem, deadline, open);
  const isChosen = new Uint8Array(open.length).map((_, at) => +(weight[open[at]] > 0) & isOnTime[open[at]]);
  const filled = fill(packing, sortedOrder(packing.length), isChosen);
  open.forEach((job, at) => {
    isOnTime[job] = filled.isOnTime[at];
  });
  return {
    isOnTime,
    lowerBound: report(),
    workIsMinimal: workIsMinimal && filled.work === choiceOf(packing.length, packing.weight, isChosen).work,
  };
}

/** Gives each unfinished search a round in turn, so that a hard one starves no other. */
function roundRobin(
  searches: KnapsackSearch[],
  isDone: (search: KnapsackSearch) => boolean,
  meter: Meter,
  afterRound?: () => void,
): void {
  for (let open = searches; open.length > 0; ) {
    afterRound?.();
    open = open.filter((search) => search.canGoOn && !isDone(search));
    for (const search of open) {
      if (meter.spend(0)) return;
      search.improve(meter);
    }
  }
}

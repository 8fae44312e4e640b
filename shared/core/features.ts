import type { Problem } from './problem.ts';
import { isConstant } from './support/columns.ts';

/** What sets a problem apart from Moore's. A column that changes nothing, such as equal weights, is no feature. */
export type Feature =
  /** The jobs that may be late, and cost something then, do not all cost the same. */
  | 'weights'
  | 'zeroWeights'
  | 'required'
  /** All jobs are released together, but after time 0. */
  | 'commonRelease'
  | 'releaseDates'
  /** Some job is released later than another, yet due sooner. */
  | 'nestedWindows'
  | 'deadlines'
  | 'parallelMachines'
  | 'replan';

type Detector = (problem: Problem) => Partial<Record<Feature, boolean>>;

/** Every optional field of a problem must have an entry, so a new one cannot slip past as Moore's problem. */
const DETECTORS: Record<Exclude<keyof Problem, 'processing' | 'due'>, Detector> = {
  weight: (problem) => ({
    weights: hasDifferingWeights(problem),
    zeroWeights: problem.weight?.some((_, job) => hasZeroWeight(problem, job)),
  }),
  required: ({ required }) => ({ required: required?.includes(1) }),
  release({ release, due }) {
    if (release === undefined) return {};
    if (isConstant(release)) return { commonRelease: release[0] > 0 };
    return { releaseDates: true, nestedWindows: hasNestedWindows(due, release) };
  },
  deadlines: ({ deadlines }) => ({ deadlines: deadlines !== undefined }),
  machineCount: ({ machineCount = 1 }) => ({ parallelMachines: machineCount > 1 }),
  previous: () => ({}),
  incumbent: ({ incumbent }) => ({ replan: incumbent !== undefined }),
};

/** The one classifier of problems. Moore's rule is right exactly when it finds nothing. */
export function featuresOf(problem: Problem): Feature[] {
  const features: Feature[] = [];
  for (const detect of Object.values(DETECTORS)) {
    for (const [feature, isPresent] of Object.entries(detect(problem)))
      if (isPresent) features.push(feature as Feature);
  }
  return features;
}

/** Whether the job may be late at no cost. */
export function hasZeroWeight({ weight, required }: Problem, job: number): boolean {
  return weight?.[job] === 0 && !required?.[job];
}

function hasDifferingWeights({ weight, required }: Problem): boolean {
  let seen = 0;
  for (let job = 0; weight && job < weight.length; job++) {
    if (weight[job] === 0 || required?.[job]) continue;
    if (seen > 0 && weight[job] !== seen) return true;
    seen = weight[job];
  }
  return false;
}

function hasNestedWindows(due: Float64Array, release: Float64Array): boolean {
  let lastRelease = 0;
  let lastReleaseDueSooner = 0;
  for (let job = 0; job < due.length; job++) {
    if (job > 0 && due[job] > due[job - 1]) lastReleaseDueSooner = lastRelease;
    if (release[job] < lastReleaseDueSooner) return true;
    lastRelease = Math.max(lastRelease, release[job]);
  }
  return false;
}

import { randomBelow } from './jobs.ts';

export const FEATURES = ['weights', 'required', 'releases', 'limits', 'pool'] as const;

export type Mix = Partial<Record<(typeof FEATURES)[number], boolean>> & {
  readonly count: number;
  /** The most slack after a release, as a share of one machine's work. */
  readonly window?: number;
  /** So many jobs are pinned, and each machine has one running. Only `plan` reads that. */
  readonly pins?: number;
};

const LONGEST = 100;
const POOL_SIZE = 4;
const REQUIRED_SHARE = 0.02;
/** As a share of one machine's work. */
const MAX_LATENESS = 0.35;

/** Every subset of the features. */
export function allMixes(count: number): Mix[] {
  return Array.from({ length: 2 ** FEATURES.length }, (_, set) => ({
    count,
    ...Object.fromEntries(FEATURES.map((feature, bit) => [feature, (set >> bit) % 2 === 1])),
  }));
}

/** Arguments for the library. The jobs arrive, or are due, over the first 70% of the time that their work takes. */
export function callFor(mix: Mix): { jobs: object[]; options: object } {
  const { count, window = 0.05, pins = 0 } = mix;
  const below = randomBelow(1968);
  const machineCount = mix.pool ? POOL_SIZE : 1;
  const work = (count * (1 + LONGEST)) / 2 / machineCount;
  const jobs = Array.from({ length: count }, () => {
    const [processingTime, arrival] = [1 + below(LONGEST), below(0.7 * work)];
    const [slack, weight, isRequired] = [below(window * work), 1 + below(100), below(1000) < 1000 * REQUIRED_SHARE];
    return {
      processingTime,
      dueDate: arrival + processingTime + slack,
      ...(mix.weights && { weight }),
      ...(mix.required && { required: isRequired }),
      ...(mix.releases && { releaseDate: arrival }),
    };
  });
  const onTheFloor = jobs.map(({ processingTime, ...job }, at) => {
    if (at < pins) return { processingTime, fixedStart: Math.round((0.7 * work * (at + 1)) / (pins + 1)) };
    return { processingTime, ...job, ...(pins > 0 && at < pins + machineCount && { status: 'running' }) };
  });
  return {
    jobs: onTheFloor,
    options: { machineCount, ...(mix.limits && { maxLateness: Math.round(MAX_LATENESS * work) }) },
  };
}

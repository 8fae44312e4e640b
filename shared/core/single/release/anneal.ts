import { annealInSlices } from '../../sequencing/annealing/slices.ts';
import { instanceOf, partialScheduleOf } from '../../sequencing/instance.ts';
import type { Meter } from '../../support/meter.ts';
import { deadlinesOfRequired, type Sequence, sequenceOf, type WindowedJobs } from './jobs.ts';

/** What a move costs on one machine, whose run is long. */
const STEPS_A_MOVE = 100;

/**
 * Anneals the sequence for about so many steps. Unlike large-neighbourhood search, this can trade jobs that run far
 * apart.
 */
export function annealSequence(
  jobs: WindowedJobs,
  sequence: Sequence,
  steps: number,
  seed: number,
  meter: Meter,
): Sequence {
  const cooling = { movesAJob: steps / STEPS_A_MOVE / jobs.count, heat: 1 };
  const instance = instanceOf(jobs, deadlinesOfRequired(jobs));
  const { sequences } = annealInSlices(instance, partialScheduleOf(instance, [sequence.order]), cooling, seed, meter);
  return sequenceOf(jobs, sequences[0]);
}

import { improve } from '../../sequencing/annealing/slices.ts';
import { rosterOf, shopOf } from '../../sequencing/instance.ts';
import type { Meter } from '../../support/meter.ts';
import { deadlinesOfRequired, type Lineup, lineupOf, type WindowedJobs } from './jobs.ts';

/** What a move costs on one machine, whose run is long. */
const STEPS_A_MOVE = 100;

/** Anneals the lineup for about so many steps. Unlike polishing, this can trade jobs that run far apart. */
export function annealLineup(jobs: WindowedJobs, lineup: Lineup, steps: number, seed: number, meter: Meter): Lineup {
  const cooling = { movesAJob: steps / STEPS_A_MOVE / jobs.count, heat: 1 };
  const shop = shopOf(jobs, deadlinesOfRequired(jobs));
  const { runs } = improve(shop, rosterOf(shop, [lineup.sequence]), cooling, seed, meter);
  return lineupOf(jobs, runs[0]);
}

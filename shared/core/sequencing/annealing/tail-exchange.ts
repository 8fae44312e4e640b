// The 2-opt* move: J.-Y. Potvin and J.-M. Rousseau, "An exchange heuristic for routeing problems with time windows",
// Journal of the Operational Research Society 46 (1995), 1433-1446.
import type { SearchState } from './state.ts';

/**
 * Gives another machine this job and all after it, in exchange for its own jobs from about the same time on.
 * Makes the move if it costs no more than `tolerance`.
 */
export function attemptTailExchange(state: SearchState, job: number, machine: number, tolerance: number): void {
  const { continues, machineOf } = state;
  const home = machineOf[job];
  const first = state.machines[home];
  const second = state.machines[machine];
  const place = state.placeOf(job);
  const otherPlace = state.instance.hasReleases
    ? Math.min(second.jobs.length, second.placeByStart(first.freeAt[place]) + state.random.below(2))
    : second.placeByEnd(state.endBy[job] - 1);
  const after = first.timeWarpJoining(place, second, otherPlace) + second.timeWarpJoining(otherPlace, first, place);
  if ((after - first.timeWarp - second.timeWarp) * state.penalty > tolerance) return;

  state.infeasibleMachines -= +(first.timeWarp > 0) + +(second.timeWarp > 0);
  first.exchangeTails(place, second, otherPlace);
  state.infeasibleMachines += +(first.timeWarp > 0) + +(second.timeWarp > 0);
  for (const moved of first.jobs) machineOf[moved] = home;
  for (const moved of second.jobs) machineOf[moved] = machine;
  [continues[home], continues[machine]] = [continues[machine], continues[home]];
  state.steps += first.jobs.length + second.jobs.length;
}

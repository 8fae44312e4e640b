// M. Held and R. M. Karp, "A dynamic programming approach to sequencing problems", Journal of the Society for
// Industrial and Applied Mathematics 10 (1962), 196-210.
import {
  emptySequences,
  endFor,
  type Instance,
  type PartialSchedule,
  partialScheduleOf,
} from '../sequencing/instance.ts';
import { endAfter } from '../sequencing/timing.ts';
import type { Meter } from '../support/meter.ts';

/** Up to this many jobs, trying every set takes a few milliseconds. */
export const FEW_JOBS = 11;
const BYTES_A_STATE = 120;
/** What is tried whatever the memory: enough for a dozen jobs. */
const MIN_STATES = 2 ** 14;

/** One way to run a set of jobs, filling one machine after another. */
interface State {
  readonly machine: number;
  readonly clock: number;
  /** Of its on-time jobs. */
  readonly weight: number;
  readonly work: number;
  readonly job: number;
  readonly before?: State;
  /** The next state of the same set. */
  rival?: State;
}

/**
 * The least late weight and then work, by a dynamic programme over the sets of jobs. It takes 2^n n steps or more.
 * Some schedule must keep the deadlines. Undefined if time or memory ran out.
 */
export function solveBySubsets(instance: Instance, meter: Meter): PartialSchedule | undefined {
  const { processing, due, weight, deadline, machineCount } = instance;
  const count = due.length;
  let statesLeft = Math.max(MIN_STATES, meter.memoryBytes / BYTES_A_STATE) - 2 ** count / 8;
  if (statesLeft < 0) return undefined;
  const mustRun = deadline.reduce((set, time, job) => (time < Infinity ? set | (1 << job) : set), 0);
  const statesOf = new Array<State | undefined>(1 << count).fill(undefined);
  statesOf[0] = { machine: 0, clock: 0, weight: 0, work: 0, job: -1, before: undefined, rival: undefined };
  let best: State | undefined;

  const extend = (set: number, before: State, job: number, machine: number, clock: number): void => {
    const isOnTime = clock <= due[job];
    if (clock > deadline[job] || (!isOnTime && deadline[job] === Infinity)) return;
    const state: State = {
      machine,
      clock,
      weight: before.weight + (isOnTime ? weight[job] : 0),
      work: before.work + (isOnTime ? processing[job] : 0),
      job,
      before,
      rival: undefined,
    };
    for (let rival = statesOf[set]; rival; rival = rival.rival) if (beats(rival, state)) return;
    let last = state;
    for (let rival = statesOf[set]; rival; rival = rival.rival) {
      if (beats(state, rival)) statesLeft++;
      else last = last.rival = rival;
    }
    last.rival = undefined;
    statesOf[set] = state;
    statesLeft--;
  };

  for (let set = 0; set < statesOf.length; set++) {
    for (let state = statesOf[set]; state; state = state.rival) {
      if (statesLeft < 0 || meter.spend(3 * count)) return undefined;
      if ((set & mustRun) === mustRun && (!best || isWorse(best, state))) best = state;
      for (let job = 0; job < count; job++) {
        if (set & (1 << job)) continue;
        const end = endAfter(instance, job, state.clock);
        extend(set | (1 << job), state, job, state.machine, end);
        if (end <= endFor(instance, job, true) || state.machine + 1 === machineCount) continue;
        extend(set | (1 << job), state, job, state.machine + 1, endAfter(instance, job, 0));
      }
    }
  }

  const sequences = emptySequences(instance);
  for (let state = best; state?.before; state = state.before) sequences[state.machine].unshift(state.job);
  return partialScheduleOf(instance, sequences);
}

function isWorse(a: State, b: State): boolean {
  return (a.weight - b.weight || b.work - a.work) < 0;
}

/** A state on an earlier machine can always move on to a fresh one, so it is ahead whatever its clock. */
function beats(a: State, b: State): boolean {
  return (a.machine - b.machine || a.clock - b.clock) <= 0 && !isWorse(a, b);
}

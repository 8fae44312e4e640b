// Simulated annealing: S. Kirkpatrick, C. D. Gelatt and M. P. Vecchi, "Optimization by simulated annealing",
// Science 220 (1983), 671-680.
import type { Meter } from '../../support/meter.ts';
import type { Random } from '../../support/random.ts';
import type { Instance, Sequences } from '../instance.ts';
import { fitsAlone } from '../timing.ts';
import { NONE } from './machine-sequence.ts';
import { Relocate } from './relocate.ts';
import { SearchState, type Slice, type Snapshot } from './state.ts';
import { attemptTailExchange } from './tail-exchange.ts';
import { TUNING } from './tuning.ts';

const { cooling, chances, timeWarp } = TUNING;

export interface Cooling {
  readonly movesAJob: number;
  /** 1 to refine a schedule, more to leave a local optimum. */
  readonly heat: number;
}

/**
 * Tries random moves, and accepts a worse schedule with a chance that falls as it cools. Sequences may have time warp
 * on the way, at a penalty, and the best schedule met without any is the result.
 */
export class Annealer {
  private readonly state: SearchState;
  private readonly relocate: Relocate;

  constructor(instance: Instance, tickValue: number, random: Random) {
    this.state = new SearchState(instance, tickValue, random);
    this.relocate = new Relocate(this.state);
  }

  anneal(slice: Slice, { movesAJob, heat }: Cooling, meter: Meter): Snapshot {
    const { state } = this;
    const members = [...slice.sequences.flat(), ...slice.absent];
    const continues = slice.sequences.map((_, machine) => machine);
    let best: Snapshot = { sequences: slice.sequences, continues, addedWeight: 0, addedBurden: 0 };
    state.restore(slice, best);
    state.penalty = state.tickValue;
    const jobValue = state.tickValue * this.meanLength(members);
    if (state.instance.disruption) state.burdenValue = jobValue * TUNING.disruption.costAMove;
    const moves = Math.ceil((movesAJob * members.length) / cooling.stages);

    for (let stage = 0, infeasibleStages = 0; stage < cooling.stages; stage++) {
      const temperature = jobValue * geometricCooling(heat, stage / (cooling.stages - 1));
      let feasibleMoves = 0;
      for (let move = 0; move < moves; move++) {
        this.move(members, temperature);
        if (state.infeasibleMachines === 0) {
          feasibleMoves++;
          if ((state.addedWeight - best.addedWeight || best.addedBurden - state.addedBurden) > 0)
            best = state.snapshot();
        }
        if (meter.spend(state.steps)) return best;
      }
      state.penalty *= penaltyFactor(feasibleMoves, moves);
      infeasibleStages = feasibleMoves > 0 ? 0 : infeasibleStages + 1;
      if (infeasibleStages < timeWarp.maxInfeasibleStages) continue;
      infeasibleStages = 0;
      state.penalty *= timeWarp.penaltyOnRestart;
      state.restore(slice, best);
    }
    return best;
  }

  /**
   * Shifts the jobs of these sequences until all are on time. Each must have its due date as its deadline, so that
   * none can be dropped and only the time warp counts. Undefined if some is left at the end.
   */
  pack(sequences: Sequences, movesAJob: number, meter: Meter): Sequences | undefined {
    const { state } = this;
    const members = sequences.flat();
    const firstTemperature = this.meanLength(members) * cooling.firstTemperature;
    state.forceOnTime(sequences);
    state.penalty = 1;
    for (let move = 0, moves = movesAJob * members.length; move < moves && state.infeasibleMachines > 0; move++) {
      this.move(members, firstTemperature * (1 - move / moves));
      if (meter.spend(state.steps)) break;
    }
    return state.infeasibleMachines === 0 ? state.snapshot().sequences : undefined;
  }

  /** Draws a move. Its tolerance is drawn too, which is the Metropolis rule in a form that lets a trial stop early. */
  private move(members: readonly number[], temperature: number): void {
    const { state, relocate } = this;
    const { random } = state;
    const job = members[random.below(members.length)];
    const tolerance = -temperature * Math.log(1 - random.fraction());
    const home = state.machineOf[job];
    const machine = this.drawMachine(job);
    const draw = random.fraction();
    state.steps = TUNING.stepsAMove;
    if (home !== NONE && machine !== home && draw > 1 - chances.tailExchange && !state.instance.disruption) {
      attemptTailExchange(state, job, machine, tolerance);
    } else {
      relocate.attempt(job, machine, this.isToBeOnTime(job, draw), tolerance);
    }
  }

  private drawMachine(job: number): number {
    const { instance, machines, machineOf, random } = this.state;
    const previous = instance.disruption?.machineOf[job] ?? NONE;
    const returns =
      previous !== NONE && previous !== machineOf[job] && random.fraction() < TUNING.disruption.chanceOfReturn;
    return returns ? previous : random.below(machines.length);
  }

  private isToBeOnTime(job: number, draw: number): boolean {
    const { state } = this;
    if (state.machineOf[job] === NONE) return true;
    if (state.isOnTime[job]) return draw >= chances.makeLate || !state.mayBeLate(job);
    return draw < chances.makeOnTime && fitsAlone(state.instance, job);
  }

  private meanLength(jobs: readonly number[]): number {
    return jobs.reduce((work, job) => work + this.state.instance.processing[job], 0) / jobs.length;
  }
}

function geometricCooling(heat: number, progress: number): number {
  return (heat * cooling.firstTemperature) ** (1 - progress) * cooling.lastTemperature ** progress;
}

/** The adaptive penalty of Vidal and others (see machine-sequence.ts): dearer while too few moves end feasible. */
function penaltyFactor(feasibleMoves: number, moves: number): number {
  return feasibleMoves < timeWarp.feasibleShare * moves ? timeWarp.penaltyStep : 1 / timeWarp.penaltyStep;
}

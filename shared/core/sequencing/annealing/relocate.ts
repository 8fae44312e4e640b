// Relocation with an ejection, the shortest ejection chain: F. Glover, "Ejection chains, reference structures and
// alternating path methods for traveling salesman problems", Discrete Applied Mathematics 65 (1996), 223-253.
import { endFor } from '../instance.ts';
import { type MachineSequence, NONE } from './machine-sequence.ts';
import type { SearchState } from './state.ts';
import { TUNING } from './tuning.ts';

const { chances, neighbourhood } = TUNING;

/** One job's part in a move. The moves are too many to allocate these afresh, so each is filled again. */
class Placement {
  /** NONE if the move has no such job. */
  job = NONE;
  machine = 0;
  /** NONE to leave the job out. */
  place = NONE;
  isOnTime = false;
  endBy = Infinity;
}

/**
 * Puts a job on a machine, on time or late. It may eject another job from there, which takes its old machine, and
 * becomes late if the first has come on time. So the one move inserts, removes, shifts, swaps and replaces jobs.
 */
export class Relocate {
  private readonly state: SearchState;
  private readonly moved = new Placement();
  private readonly ejected = new Placement();
  /** Where the ejected job is now. */
  private ejectedFrom = NONE;

  constructor(state: SearchState) {
    this.state = state;
  }

  /** Makes the move if it costs no more than `tolerance`. */
  attempt(job: number, machine: number, isOnTime: boolean, tolerance: number): void {
    const { state, moved, ejected } = this;
    this.drawPlacement(job, machine, isOnTime);
    if (!this.drawEjection()) return;

    const addedWeight = this.weightAdded(moved) + this.weightAdded(ejected);
    if (state.instance.disruption && state.addedWeight + addedWeight < 0) return;
    const addedBurden = this.burdenAdded(moved) + this.burdenAdded(ejected);
    const gain = addedWeight - state.burdenValue * addedBurden;
    const target = state.machines[machine];
    const source = state.machines[ejected.machine];
    const timeWarp = target.timeWarp + (source === target ? 0 : source.timeWarp);
    const maxTimeWarp = timeWarp + (tolerance + gain) / state.penalty;
    if (maxTimeWarp < 0) return;

    this.stage(target, source);
    if (this.timeWarpAfter(target, source, maxTimeWarp) > maxTimeWarp) {
      target.reject();
      source.reject();
      return;
    }
    this.record(moved);
    this.record(ejected);
    state.addedWeight += addedWeight;
    state.addedBurden += addedBurden;
    this.accept(target);
    this.accept(source);
  }

  private drawPlacement(job: number, machine: number, isOnTime: boolean): void {
    const { state, moved } = this;
    moved.job = job;
    moved.machine = machine;
    moved.isOnTime = isOnTime;
    moved.endBy = endFor(state.instance, job, isOnTime);
    moved.place = this.placeFor(moved);
  }

  /** Picks the job to eject, if any, and what becomes of it. False if the moved job drew itself. */
  private drawEjection(): boolean {
    const { state, moved, ejected } = this;
    const { jobs } = state.machines[moved.machine];
    const from = moved.place === NONE ? NONE : this.placeToEject(moved.place, jobs.length);
    const job = from === NONE ? NONE : jobs[from];
    if (job === moved.job) return false;
    if (job !== NONE && state.instance.hasReleases && Math.abs(from - moved.place) <= 1) moved.place = from;

    const givesWay = job !== NONE && moved.isOnTime && !state.isOnTime[moved.job] && state.mayBeLate(job);
    this.ejectedFrom = from;
    ejected.job = job;
    ejected.isOnTime = job !== NONE && state.isOnTime[job] === 1 && !givesWay;
    ejected.endBy = job === NONE ? Infinity : endFor(state.instance, job, ejected.isOnTime);
    ejected.machine = state.machineOf[moved.job];
    if (ejected.machine === NONE) {
      ejected.machine = ejected.endBy < Infinity ? state.random.below(state.machines.length) : moved.machine;
    }
    return true;
  }

  private placeToEject(place: number, count: number): number {
    const { random } = this.state;
    if (random.fraction() >= chances.ejection) return NONE;
    const isNear = random.fraction() < chances.neighbour;
    const drawn = isNear ? place - neighbourhood + random.below(2 * neighbourhood) : random.below(count);
    return drawn >= 0 && drawn < count ? drawn : NONE;
  }

  /** In order of urgency or, with release dates, mostly anywhere in the job's window. */
  private placeFor({ job, machine, endBy }: Placement): number {
    const { instance, machines, random } = this.state;
    const sequence = machines[machine];
    if (endBy === Infinity) return NONE;
    if (!instance.hasReleases) return sequence.placeByEnd(endBy);
    if (instance.release[job] === 0 && random.fraction() < chances.byUrgency) return sequence.placeByEnd(endBy);
    const earliest = Math.max(instance.release[job], sequence.freeAt[0]);
    const latest = Math.min(endBy - instance.processing[job], sequence.freeAt[sequence.jobs.length]);
    const place = sequence.placeByStart(earliest + random.fraction() * (latest - earliest));
    return Math.min(sequence.jobs.length, place + random.below(2));
  }

  private weightAdded({ job, isOnTime }: Placement): number {
    return job === NONE ? 0 : (+isOnTime - this.state.isOnTime[job]) * this.state.instance.weight[job];
  }

  private burdenAdded({ job, machine, isOnTime, endBy }: Placement): number {
    const { state } = this;
    if (job === NONE) return 0;
    const before = state.burdenOf(job, state.machineOf[job], state.isOnTime[job] === 1);
    return state.burdenOf(job, endBy < Infinity ? machine : NONE, isOnTime) - before;
  }

  /** Finds the ejected job its place, and puts the whole change under trial. */
  private stage(target: MachineSequence, source: MachineSequence): void {
    const { state, moved, ejected } = this;
    const oldPlace = state.placeOf(moved.job);
    const maySwap = state.instance.hasReleases && oldPlace !== NONE && ejected.endBy < Infinity;
    ejected.place = maySwap && state.random.fraction() < chances.swap ? oldPlace : this.placeFor(ejected);
    source.vacate(oldPlace);
    target.vacate(this.ejectedFrom);
    target.add(moved.job, moved.place, moved.endBy);
    source.add(ejected.job, ejected.place, ejected.endBy);
  }

  /** Once it exceeds `max`, any result above that may be returned. */
  private timeWarpAfter(target: MachineSequence, source: MachineSequence, max: number): number {
    const onTarget = target.trialTimeWarp(max);
    this.state.steps += target.trialSpan / 2;
    return source === target || onTarget > max ? onTarget : onTarget + source.trialTimeWarp(max - onTarget);
  }

  private record({ job, machine, place, isOnTime }: Placement): void {
    if (job !== NONE) this.state.assign(job, place === NONE ? NONE : machine, isOnTime);
  }

  private accept(sequence: MachineSequence): void {
    const { state } = this;
    if (!sequence.hasTrial) return;
    state.infeasibleMachines -= +(sequence.timeWarp > 0);
    sequence.accept();
    state.infeasibleMachines += +(sequence.timeWarp > 0);
    state.steps += 1.5 * sequence.jobs.length;
  }
}

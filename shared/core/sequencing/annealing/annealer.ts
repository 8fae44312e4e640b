import type { Meter } from '../../support/meter.ts';
import type { Random } from '../../support/random.ts';
import type { Instance, Sequences } from '../instance.ts';
import { endAfter, fitsAlone } from '../timing.ts';
import { MachineSequence, NONE } from './machine-sequence.ts';

/**
 * Temperatures are shares of what an average job's time costs. They are this low because a good schedule leaves only a
 * few ticks unused, and a warmer search loses more than it can win back.
 */
const FIRST_TEMPERATURE = 0.015;
const LAST_TEMPERATURE = 0.001;
const STAGES = 100;
/** Work is charged at this share of the tick price, so that of equally heavy schedules the search leans to the roomier. */
const WORK_PRICE = 0.1;
/** The price of time warp moves by this factor each stage, to keep the schedule free of it for this share of the moves. */
const TIME_WARP_PRICE_STEP = 1.2;
const VALID_SHARE = 0.6;
/** Where deadlines are tight, time warp may never go away again. The search then resumes from its best, and dearer. */
const MAX_LOST_STAGES = 4;
const PRICE_OF_GETTING_LOST = 2;
/** Making a job late seldom pays by itself. Bringing one on time is how the search gains. */
const CHANCE_TO_GIVE_UP = 0.05;
const CHANCE_TO_RESCUE = 0.6;
/** Machines seldom line up well enough to exchange the rest of their runs. */
const CHANCE_TO_SWAP_REST = 0.1;
/** A good schedule has no gaps, so most moves must push another job out. */
const CHANCE_TO_DISPLACE = 0.75;
/** Displacing a neighbour shifts few jobs, and so is likelier to succeed; a far one offers more choice. */
const CHANCE_OF_NEIGHBOUR = 0.4;
const NEIGHBOURHOOD = 3;
/** With release dates, the place that a job has left is the likeliest to have room. */
const CHANCE_OF_OLD_PLACE = 0.7;
/** What a move costs apart from the places that it looks at. */
const STEPS_A_MOVE = 40;

/** Runs between two times for each machine, and jobs left out that could be on time. */
export interface Slice {
  readonly sequences: Sequences;
  readonly opens: readonly number[];
  readonly closes: readonly number[];
  readonly absent: readonly number[];
}

export interface Cooling {
  readonly movesAJob: number;
  /** 1 to refine a schedule, more to shake it out of a rut. */
  readonly heat: number;
}

export interface Annealed {
  readonly sequences: Sequences;
  /** For each machine, the one whose closing time it now keeps, and whose later jobs it must therefore take. */
  readonly continues: readonly number[];
}

interface Snapshot extends Annealed {
  /** On time, against the slice as it came. */
  readonly addedWeight: number;
  readonly addedWork: number;
}

/**
 * Simulated annealing: tries random changes, and accepts a worse schedule with a chance that falls as it cools.
 * Runs may time warp on the way, at a price, and the best schedule met without any time warp is the result.
 */
export class Annealer {
  private readonly instance: Instance;
  private readonly random: Random;
  /** The price of a machine's tick: the weight a tick of the jobs that just fail to be on time. */
  private readonly tickPrice: number;
  /** For each job of the slice: its machine or NONE, whether it is meant to be on time, and so when it should end. */
  private readonly machineOf: Int32Array;
  private readonly isOnTime: Uint8Array;
  private readonly endBy: Float64Array;
  private tracks: MachineSequence[] = [];
  private continues: number[] = [];
  private timeWarpPrice = 0;
  private overrunning = 0;
  /** Against the slice as it came. */
  private addedWeight = 0;
  private addedWork = 0;
  private steps = 0;

  constructor(instance: Instance, tickPrice: number, random: Random) {
    this.instance = instance;
    this.random = random;
    this.tickPrice = tickPrice;
    this.machineOf = new Int32Array(instance.due.length);
    this.isOnTime = new Uint8Array(instance.due.length);
    this.endBy = new Float64Array(instance.due.length);
  }

  anneal(slice: Slice, { movesAJob, heat }: Cooling, meter: Meter): Annealed {
    const { instance, tickPrice } = this;
    const members = [...slice.sequences.flat(), ...slice.absent];
    let best: Snapshot = {
      sequences: slice.sequences,
      continues: slice.sequences.map((_, machine) => machine),
      addedWeight: 0,
      addedWork: 0,
    };
    this.load(slice, best);
    const jobPrice = (tickPrice * members.reduce((work, job) => work + instance.processing[job], 0)) / members.length;
    const moves = Math.ceil((movesAJob * members.length) / STAGES);
    this.timeWarpPrice = tickPrice;

    for (let stage = 0, lostStages = 0; stage < STAGES; stage++) {
      const progress = stage / (STAGES - 1);
      const temperature = jobPrice * (heat * FIRST_TEMPERATURE) ** (1 - progress) * LAST_TEMPERATURE ** progress;
      let validMoves = 0;
      for (let move = 0; move < moves; move++) {
        const steps = this.move(members, temperature);
        if (this.overrunning === 0) {
          validMoves++;
          const { addedWeight, addedWork } = this;
          if ((addedWeight - best.addedWeight || best.addedWork - addedWork) > 0) best = this.snapshot();
        }
        if (meter.spend(steps)) return best;
      }
      this.timeWarpPrice *= validMoves < VALID_SHARE * moves ? TIME_WARP_PRICE_STEP : 1 / TIME_WARP_PRICE_STEP;
      lostStages = validMoves > 0 ? 0 : lostStages + 1;
      if (lostStages < MAX_LOST_STAGES) continue;
      lostStages = 0;
      this.timeWarpPrice *= PRICE_OF_GETTING_LOST;
      this.load(slice, best);
    }
    return best;
  }

  /**
   * Shifts the jobs of these runs until all are on time. Each must have its due date as its deadline, so that none can
   * be dropped and only the time warp counts. Undefined if some is left at the end.
   */
  pack(sequences: Sequences, movesAJob: number, meter: Meter): Sequences | undefined {
    const { instance } = this;
    const members = sequences.flat();
    const meanLength = members.reduce((work, job) => work + instance.processing[job], 0) / members.length;
    sequences.forEach((sequence, machine) => {
      for (const job of sequence) this.assign(job, machine, true);
    });
    this.tracks = sequences.map((sequence) => new MachineSequence(instance, this.endBy, [...sequence], 0, Infinity));
    this.continues = sequences.map((_, machine) => machine);
    this.overrunning = this.tracks.filter(({ timeWarp }) => timeWarp > 0).length;
    this.timeWarpPrice = 1;
    for (let move = 0, moves = movesAJob * members.length; move < moves && this.overrunning > 0; move++) {
      const temperature = meanLength * FIRST_TEMPERATURE * (1 - move / moves);
      if (meter.spend(this.move(members, temperature))) break;
    }
    return this.overrunning === 0 ? this.snapshot().sequences : undefined;
  }

  private load(slice: Slice, { sequences, continues, addedWeight, addedWork }: Snapshot): void {
    const { instance, endBy } = this;
    const { opens, closes } = slice;
    for (const job of [...slice.sequences.flat(), ...slice.absent]) this.assign(job, NONE, false);
    this.addedWeight = addedWeight;
    this.addedWork = addedWork;
    this.tracks = sequences.map((sequence, machine) => {
      let clock = opens[machine];
      for (const job of sequence) {
        clock = endAfter(instance, job, clock);
        this.assign(job, machine, clock <= instance.due[job]);
      }
      const jobs = instance.hasReleases ? [...sequence] : sequence.toSorted((a, b) => endBy[a] - endBy[b]);
      return new MachineSequence(instance, endBy, jobs, opens[machine], closes[continues[machine]]);
    });
    this.continues = [...continues];
    this.overrunning = 0;
  }

  private snapshot(): Snapshot {
    const { tracks, continues, addedWeight, addedWork } = this;
    return { sequences: tracks.map(({ jobs }) => jobs.slice()), continues: [...continues], addedWeight, addedWork };
  }

  private assign(job: number, machine: number, isOnTime: boolean): void {
    this.machineOf[job] = machine;
    this.isOnTime[job] = +isOnTime;
    this.endBy[job] = this.endFor(job, isOnTime);
  }

  private endFor(job: number, isOnTime: boolean): number {
    const { due, deadline } = this.instance;
    return isOnTime ? Math.min(due[job], deadline[job]) : deadline[job];
  }

  /** Returns the steps that it took. */
  private move(members: readonly number[], temperature: number): number {
    const { random } = this;
    this.steps = STEPS_A_MOVE;
    this.tryMove(members[random.below(members.length)], -temperature * Math.log(1 - random.fraction()));
    return this.steps;
  }

  /** Draws a change that involves the job, and makes it if it costs no more than `tolerance`. */
  private tryMove(job: number, tolerance: number): void {
    const { instance, random } = this;
    const home = this.machineOf[job];
    const machine = random.below(this.tracks.length);
    const draw = random.fraction();
    if (home === NONE) this.tryPlacing(job, machine, true, tolerance);
    else if (machine !== home && draw > 1 - CHANCE_TO_SWAP_REST) this.trySwapRest(job, machine, tolerance);
    else if (this.isOnTime[job])
      this.tryPlacing(job, machine, draw >= CHANCE_TO_GIVE_UP || !this.mayBeLate(job), tolerance);
    else this.tryPlacing(job, machine, draw < CHANCE_TO_RESCUE && fitsAlone(instance, job), tolerance);
  }

  private mayBeLate(job: number): boolean {
    return this.instance.deadline[job] > this.instance.due[job];
  }

  /**
   * Puts the job on the machine, or leaves it out if it is to be late and has no deadline. It may displace another,
   * which goes to its old machine, and becomes late if this job has come on time.
   */
  private tryPlacing(job: number, machine: number, isOnTime: boolean, tolerance: number): void {
    const { instance, random, tracks } = this;
    const home = this.machineOf[job];
    const track = tracks[machine];
    const change = +isOnTime - this.isOnTime[job];
    const endBy = this.endFor(job, isOnTime);
    let place = this.placeFor(job, endBy, track);
    const otherPlace = place === NONE ? NONE : this.placeToDisplace(place, track);
    const other = otherPlace === NONE ? NONE : track.jobs[otherPlace];
    if (other === job) return;
    if (other !== NONE && instance.hasReleases && Math.abs(otherPlace - place) <= 1) place = otherPlace;

    const otherWasOnTime = other !== NONE && this.isOnTime[other] === 1;
    const otherGivesWay = otherWasOnTime && change > 0 && this.mayBeLate(other);
    const otherEndBy = other === NONE ? Infinity : this.endFor(other, otherWasOnTime && !otherGivesWay);
    const weight = change * instance.weight[job] - (otherGivesWay ? instance.weight[other] : 0);
    const work = change * instance.processing[job] - (otherGivesWay ? instance.processing[other] : 0);
    const second = home !== NONE ? home : otherEndBy < Infinity ? random.below(tracks.length) : machine;
    const secondTrack = tracks[second];
    const timeWarp = track.timeWarp + (second === machine ? 0 : secondTrack.timeWarp);
    const mostTimeWarp = timeWarp + (tolerance + weight - WORK_PRICE * this.tickPrice * work) / this.timeWarpPrice;
    if (mostTimeWarp < 0) return;

    const oldPlace = home === NONE ? NONE : this.placeOf(job);
    const takesOldPlace =
      other !== NONE && instance.hasReleases && change === 0 && random.fraction() < CHANCE_OF_OLD_PLACE;
    const newPlace = takesOldPlace ? oldPlace : this.placeFor(other, otherEndBy, secondTrack);
    secondTrack.vacate(oldPlace);
    track.vacate(otherPlace);
    track.add(job, place, endBy);
    secondTrack.add(other, newPlace, otherEndBy);
    let after = track.trialTimeWarp(mostTimeWarp);
    if (second !== machine && after <= mostTimeWarp) after += secondTrack.trialTimeWarp(mostTimeWarp - after);
    this.steps += track.trialSpan / 2;
    if (after > mostTimeWarp) {
      track.reject();
      secondTrack.reject();
      return;
    }

    this.assign(job, place === NONE ? NONE : machine, isOnTime);
    if (other !== NONE) this.assign(other, newPlace === NONE ? NONE : second, otherWasOnTime && !otherGivesWay);
    this.addedWeight += weight;
    this.addedWork += work;
    this.accept(track);
    this.accept(secondTrack);
  }

  private placeToDisplace(place: number, { jobs }: MachineSequence): number {
    const { random } = this;
    if (random.fraction() >= CHANCE_TO_DISPLACE) return NONE;
    const isNear = random.fraction() < CHANCE_OF_NEIGHBOUR;
    const drawn = isNear ? place - NEIGHBOURHOOD + random.below(2 * NEIGHBOURHOOD) : random.below(jobs.length);
    return drawn >= 0 && drawn < jobs.length ? drawn : NONE;
  }

  private accept(track: MachineSequence): void {
    if (!track.hasTrial) return;
    this.overrunning -= +(track.timeWarp > 0);
    track.accept();
    this.overrunning += +(track.timeWarp > 0);
    this.steps += 1.5 * track.jobs.length;
  }

  private trySwapRest(job: number, machine: number, tolerance: number): void {
    const { continues, machineOf } = this;
    const home = machineOf[job];
    const first = this.tracks[home];
    const second = this.tracks[machine];
    const place = this.placeOf(job);
    const otherPlace = this.instance.hasReleases
      ? Math.min(second.jobs.length, second.placeByStart(first.freeAt[place]) + this.random.below(2))
      : second.placeByEnd(this.endBy[job] - 1);
    const after = first.timeWarpJoining(place, second, otherPlace) + second.timeWarpJoining(otherPlace, first, place);
    if ((after - first.timeWarp - second.timeWarp) * this.timeWarpPrice > tolerance) return;
    this.overrunning -= +(first.timeWarp > 0) + +(second.timeWarp > 0);
    first.swapRest(place, second, otherPlace);
    this.overrunning += +(first.timeWarp > 0) + +(second.timeWarp > 0);
    for (const moved of first.jobs) machineOf[moved] = home;
    for (const moved of second.jobs) machineOf[moved] = machine;
    [continues[home], continues[machine]] = [continues[machine], continues[home]];
    this.steps += first.jobs.length + second.jobs.length;
  }

  private placeOf(job: number): number {
    return this.tracks[this.machineOf[job]].jobs.indexOf(job);
  }

  /** With release dates, anywhere in the job's window. NONE for a job that can be left out. */
  private placeFor(job: number, endBy: number, track: MachineSequence): number {
    const { release, processing, hasReleases } = this.instance;
    if (endBy === Infinity) return NONE;
    if (!hasReleases) return track.placeByEnd(endBy);
    const earliest = Math.max(release[job], track.freeAt[0]);
    const latest = Math.min(endBy - processing[job], track.freeAt[track.jobs.length]);
    const place = track.placeByStart(earliest + this.random.fraction() * (latest - earliest));
    return Math.min(track.jobs.length, place + this.random.below(2));
  }
}

import type { Meter } from '../../support/meter.ts';
import { type Advance, type Goal, goalAfter, targetAfter } from './goal.ts';
import { isBetter } from './jobs.ts';
import { earliestUsefulTimes } from './master-sequence.ts';
import type { RepeatRelaxation } from './relaxation.ts';

interface BackPointer {
  readonly job: number;
  readonly before: BackPointer | undefined;
}

/** A partial sequence. */
interface State {
  time: number;
  readonly weight: number;
  /** In units: the weight of the jobs run, and the reduced cost of the jobs that still could be. */
  score: number;
  bound: number;
  readonly forcedLeft: number;
  /** A bit for each open job, set if it has run or no longer can. */
  readonly closed: number[];
  readonly pointer: BackPointer | undefined;
}

/** How many other states each is tested against for dominance. Testing all pairs would cost more than it saves. */
const RIVALS = 48;

/**
 * The exact dynamic programme over the master sequence, whose states remember which jobs have run. The relaxation
 * prunes them, and only the `width` most promising are kept.
 */
export function searchBeam(relaxation: RepeatRelaxation, goal: Goal, width: number, meter: Meter): Advance {
  const { jobs, master, multiplier, isForced } = relaxation;
  const open = new OpenJobs(relaxation);
  const usefulFrom = earliestUsefulTimes(master);
  const forcedLeft = isForced.reduce((sum, flag) => sum + flag, 0);
  const closed = new Array<number>(open.words).fill(0);
  let states: State[] = [
    { time: 0, weight: 0, score: relaxation.reducedCost, bound: 0, forcedLeft, closed, pointer: undefined },
  ];
  let best = { weight: goal.best?.weight ?? -1, finish: goal.best?.finish ?? 0 };
  let bestPointer: BackPointer | undefined;
  let wanted = goal.target;
  let isComplete = true;
  let thinAbove = 4;

  for (let at = 0; at < master.job.length && states.length > 0; at++) {
    const job = master.job[at];
    const target = relaxation.inUnits(wanted);
    const isLastPlace = open.lastPlace[job] === at;
    open.admit(job);
    const next: State[] = [];
    const keep = (state: State): void => {
      state.bound = state.score + relaxation.completion(at + 1, state.time);
      state.time = Math.max(state.time, usefulFrom[at + 1]);
      if (state.bound >= target) next.push(state);
    };

    for (const state of states) {
      const time = Math.max(state.time, master.earliestStart[at]) + jobs.processing[job];
      const score = state.score + multiplier[job];
      const canRun = time <= master.latestEnd[at] && !open.isClosed(state, job);
      if (canRun && score + relaxation.completion(at + 1, time) >= target) {
        const child: State = {
          time,
          weight: state.weight + jobs.weight[job],
          score,
          bound: 0,
          forcedLeft: state.forcedLeft - isForced[job],
          closed: state.closed.slice(),
          pointer: { job, before: state.pointer },
        };
        if (
          child.forcedLeft === 0 &&
          child.weight >= wanted &&
          isBetter({ weight: child.weight, finish: time }, best)
        ) {
          best = { weight: child.weight, finish: time };
          bestPointer = child.pointer;
          wanted = targetAfter(goal, child.weight);
        }
        open.close(child, job);
        open.forfeitMissed(child);
        keep(child);
      }
      if (isLastPlace) open.forfeit(state, job);
      keep(state);
    }
    if (isLastPlace) open.retire(job, next);

    states = next;
    if (states.length > thinAbove) {
      meter.spend(states.length * RIVALS);
      states = undominated(states, open);
      if (states.length > width) {
        isComplete = false;
        states.sort((a, b) => b.bound - a.bound || b.weight - a.weight || a.time - b.time).length = width;
      }
      thinAbove = 1.5 * states.length + 2;
    }
    thinAbove = Math.min(thinAbove, 2 * states.length + 2);
    if (meter.spend(20 * states.length)) {
      isComplete = false;
      break;
    }
  }

  if (!bestPointer) return { goal, isComplete };
  const order: number[] = [];
  for (let pointer: BackPointer | undefined = bestPointer; pointer; pointer = pointer.before) order.push(pointer.job);
  return { goal: goalAfter(goal, { ...best, order: order.reverse() }), isComplete };
}

function undominated(states: State[], open: OpenJobs): State[] {
  states.sort((a, b) => b.weight - a.weight || a.time - b.time);
  const kept: State[] = [];
  const soonestByHash = new Map<number, State>();
  for (const state of states) {
    let hash = 0;
    for (const word of state.closed) hash = Math.imul(hash ^ word ^ (hash >>> 15), 0x9e3779b1);
    const twin = soonestByHash.get(hash >> 2);
    let isBeaten = twin !== undefined && open.dominates(twin, state);
    for (let at = kept.length - 1; !isBeaten && at >= 0 && at >= kept.length - RIVALS; at--) {
      isBeaten = open.dominates(kept[at], state);
    }
    if (isBeaten) continue;
    kept.push(state);
    soonestByHash.set(hash >> 2, state);
  }
  return kept;
}

/** The jobs with places both behind and ahead. Only they need a bit in a state, so bits are reused. */
class OpenJobs {
  readonly lastPlace: Int32Array;
  readonly words: number;
  private readonly relaxation: RepeatRelaxation;
  private readonly lastStart: Float64Array;
  private readonly bitOf: Int32Array;
  private readonly weightOfBit: number[] = [];
  private readonly forcedBits: Int32Array;
  private readonly freeBits: number[] = [];
  private readonly byLastStart: number[] = [];

  constructor(relaxation: RepeatRelaxation) {
    const { jobs, master } = relaxation;
    this.relaxation = relaxation;
    this.lastPlace = new Int32Array(jobs.count);
    this.lastStart = new Float64Array(jobs.count);
    this.bitOf = new Int32Array(jobs.count).fill(-1);
    master.job.forEach((job, at) => {
      this.lastPlace[job] = at;
      this.lastStart[job] = Math.max(this.lastStart[job], master.latestEnd[at] - jobs.processing[job]);
    });
    const seen = new Uint8Array(jobs.count);
    let open = 0;
    let most = 0;
    master.job.forEach((job, at) => {
      if (!seen[job]) most = Math.max(most, ++open);
      seen[job] = 1;
      if (this.lastPlace[job] === at) open--;
    });
    this.words = Math.ceil(most / 32);
    this.forcedBits = new Int32Array(this.words);
  }

  admit(job: number): void {
    if (this.bitOf[job] >= 0) return;
    const { byLastStart, lastStart } = this;
    const { jobs, isForced } = this.relaxation;
    const bit = this.freeBits.pop() ?? this.weightOfBit.length;
    this.bitOf[job] = bit;
    this.weightOfBit[bit] = jobs.weight[job];
    if (isForced[job]) this.forcedBits[bit >> 5] |= 1 << bit;
    byLastStart.splice(byLastStart.findLastIndex((other) => lastStart[other] <= lastStart[job]) + 1, 0, job);
  }

  retire(job: number, states: State[]): void {
    const bit = this.bitOf[job];
    for (const state of states) state.closed[bit >> 5] &= ~(1 << bit);
    this.forcedBits[bit >> 5] &= ~(1 << bit);
    this.freeBits.push(bit);
    this.byLastStart.splice(this.byLastStart.indexOf(job), 1);
  }

  isClosed(state: State, job: number): boolean {
    const bit = this.bitOf[job];
    return (state.closed[bit >> 5] & (1 << bit)) !== 0;
  }

  close(state: State, job: number): void {
    const bit = this.bitOf[job];
    state.closed[bit >> 5] |= 1 << bit;
  }

  /** Gives up the job, unless it has run. */
  forfeit(state: State, job: number): void {
    if (this.isClosed(state, job)) return;
    const { isForced, scaledWeight, multiplier } = this.relaxation;
    this.close(state, job);
    state.score -= isForced[job] ? Infinity : scaledWeight[job] - multiplier[job];
  }

  forfeitMissed(state: State): void {
    for (const job of this.byLastStart) {
      if (this.lastStart[job] >= state.time) return;
      this.forfeit(state, job);
    }
  }

  /** Whether `rival` does as well with any completion of `state`, even after leaving out the jobs it has closed. */
  dominates(rival: State, state: State): boolean {
    if (rival.time > state.time) return false;
    let lead = rival.weight - state.weight;
    for (let word = 0; word < this.words; word++) {
      if (state.closed[word] & ~rival.closed[word] & this.forcedBits[word]) return false;
      for (let extra = rival.closed[word] & ~state.closed[word]; extra !== 0; extra &= extra - 1) {
        lead -= this.weightOfBit[32 * word + 31 - Math.clz32(extra & -extra)];
        if (lead < 0) return false;
      }
    }
    return lead >= 0;
  }
}

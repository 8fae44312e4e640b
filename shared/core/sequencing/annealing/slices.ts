import { indicesWhere } from '../../support/columns.ts';
import type { Meter } from '../../support/meter.ts';
import { Random } from '../../support/random.ts';
import { inOrderOf } from '../../support/sort.ts';
import {
  emptySequences,
  endsOf,
  endsToKeep,
  type Instance,
  type PartialSchedule,
  partialScheduleOf,
} from '../instance.ts';
import { endAfter, fitsAlone, latestStarts } from '../timing.ts';
import { Annealer, type Cooling } from './annealer.ts';
import { TUNING } from './tuning.ts';

const { slices, marginalQuantile } = TUNING;

/** Anneals the schedule from its start to its end. The result is no worse. */
export function annealInSlices(
  instance: Instance,
  schedule: PartialSchedule,
  cooling: Cooling,
  seed: number,
  meter: Meter,
): PartialSchedule {
  const { processing, release, due } = instance;
  const random = new Random(seed);
  const ends = endsOf(instance, schedule.sequences);
  const endBy = endsToKeep(instance, schedule.sequences);
  const late = indicesWhere(due.length, (job) => ends[job] > due[job] && fitsAlone(instance, job));
  const annealer = new Annealer(instance, tickValueOf(instance, late), random);
  const absent = late.filter((job) => ends[job] === Infinity);
  const arrivals = inOrderOf(release, absent);

  const size = sliceSize(instance, absent.length < late.length);
  const done = emptySequences(instance);
  const opens = done.map(() => 0);
  let rests = schedule.sequences.map((sequence) => ({
    sequence,
    next: 0,
    startBy: latestStarts(processing, endBy, sequence),
  }));
  let waiting: number[] = [];
  let arrived = 0;

  for (const cut of cutsOf(ends, size, random)) {
    const sequences = rests.map((rest) => {
      const first = rest.next;
      while (rest.next < rest.sequence.length && ends[rest.sequence[rest.next]] <= cut) rest.next++;
      return rest.sequence.slice(first, rest.next);
    });
    const closes = rests.map(({ next, startBy }) => startBy[next]);
    for (; arrived < arrivals.length && release[arrivals[arrived]] < cut; arrived++) waiting.push(arrivals[arrived]);
    const start = opens.reduce((a, b) => Math.min(a, b));
    waiting = waiting.filter((job) => endAfter(instance, job, start) <= due[job]);
    const offered = takeOffer(instance, waiting, size, cut);
    meter.spend(5 * waiting.length);

    const members = [...sequences.flat(), ...offered];
    const mayGain = (job: number): boolean => ends[job] > due[job] || instance.disruption !== undefined;
    const isWorthIt = !meter.spend(members.length) && members.some(mayGain);
    const annealed = isWorthIt
      ? annealer.anneal({ sequences, opens, closes, absent: offered }, cooling, meter)
      : undefined;
    const before = rests;
    if (annealed) rests = annealed.continues.map((machine) => before[machine]);
    const placed = new Set<number>();
    (annealed?.sequences ?? sequences).forEach((sequence, machine) => {
      for (const job of sequence) {
        placed.add(job);
        done[machine].push(job);
        opens[machine] = endAfter(instance, job, opens[machine]);
      }
    });
    const wasOffered = new Set(offered);
    waiting = [...waiting.filter((job) => !wasOffered.has(job)), ...members.filter((job) => !placed.has(job))];
  }
  return partialScheduleOf(instance, done);
}

function sliceSize({ due, machineCount, hasReleases }: Instance, runsLateJobs: boolean): number {
  if (hasReleases && runsLateJobs && due.length <= slices.maxJobsWithDeadlines) return due.length;
  return Math.max(
    slices.minJobsAMachine * machineCount,
    Math.min(slices.maxJobs, slices.maxJobsAMachine * machineCount),
  );
}

/** Times that part the jobs into slices, in other places each time so that no seam stays. The last is endless. */
function cutsOf(ends: Float64Array, size: number, random: Random): number[] {
  const sorted = ends.filter((end) => end < Infinity).sort();
  const cuts: number[] = [];
  for (let at = random.below(size); sorted.length > size && at < sorted.length; at += size) cuts.push(sorted[at]);
  return [...cuts, Infinity];
}

/** The densest of the waiting jobs, with those whose last chance this is first. */
function takeOffer({ weight, processing, due }: Instance, waiting: number[], most: number, cut: number): number[] {
  if (waiting.length <= most) return waiting;
  const byDensity = (a: number, b: number): number => weight[b] * processing[a] - weight[a] * processing[b];
  const expiring = waiting.filter((job) => due[job] <= cut);
  return (expiring.length > 0 ? expiring : [...waiting]).sort(byDensity).slice(0, most);
}

function tickValueOf({ weight, processing }: Instance, late: Uint32Array): number {
  const densities = Float64Array.from(late, (job) => weight[job] / Math.max(1, processing[job]));
  const positive = densities.filter((density) => density > 0).sort();
  return positive[Math.floor(marginalQuantile * positive.length)] ?? 1;
}

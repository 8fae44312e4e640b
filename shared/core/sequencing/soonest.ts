import type { Problem, Schedule } from '../problem.ts';
import { endAfter, latestStarts, rescheduled } from './timing.ts';

/**
 * Moves each late job as early as the on-time jobs allow, in O(n). Both kinds keep their order and their machine.
 * In an unproved schedule a late job may turn out on time, and the result then counts it so.
 */
export function runSoonest(problem: Problem, schedule: Schedule): Schedule {
  return canRunSooner(schedule) ? rescheduled(problem, schedule, soonestSequences(problem, schedule)) : schedule;
}

/** Under deadlines, the solver has moved the late jobs forward already. */
export function canRunSooner({ order, onTimeCount, deadline }: Schedule): boolean {
  return deadline === undefined && onTimeCount < order.length;
}

function soonestSequences(problem: Problem, { order, onTimeCount, sequences }: Schedule): Uint32Array[] {
  const parts = sequences?.map((sequence) => splitByLateness(problem, sequence)) ?? [
    { onTime: order.subarray(0, onTimeCount), late: order.subarray(onTimeCount) },
  ];
  return parts.map(({ onTime, late }) => interleave(problem, problem.due, onTime, late));
}

/** One machine's running order, with each late job in the first place that lets the on-time jobs keep `deadline`. */
export function interleave(
  problem: Problem,
  deadline: Float64Array,
  onTime: Uint32Array,
  late: Uint32Array,
): Uint32Array {
  const { processing, release } = problem;
  const startBy = latestStarts(processing, deadline, onTime);
  const sequence = new Uint32Array(onTime.length + late.length);
  let clock = 0;
  for (let nextOnTime = 0, nextLate = 0; nextOnTime + nextLate < sequence.length; ) {
    let lateGoesNext = nextLate < late.length && endAfter(problem, late[nextLate], clock) <= startBy[nextOnTime];
    // Idling for a late job's release while other work is ready could delay the late jobs behind it.
    if (lateGoesNext && release && nextOnTime < onTime.length) {
      lateGoesNext = release[late[nextLate]] <= Math.max(clock, release[onTime[nextOnTime]]);
    }
    const job = lateGoesNext ? late[nextLate++] : onTime[nextOnTime++];
    sequence[nextOnTime + nextLate - 1] = job;
    clock = endAfter(problem, job, clock);
  }
  return sequence;
}

function splitByLateness(problem: Problem, sequence: Uint32Array): { onTime: Uint32Array; late: Uint32Array } {
  const onTime: number[] = [];
  const late: number[] = [];
  let clock = 0;
  for (const job of sequence) {
    clock = endAfter(problem, job, clock);
    (clock <= problem.due[job] ? onTime : late).push(job);
  }
  return { onTime: Uint32Array.from(onTime), late: Uint32Array.from(late) };
}

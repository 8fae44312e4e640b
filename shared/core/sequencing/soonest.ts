import type { Problem, Schedule } from '../problem.ts';
import { endAfter, finishOf, latestStarts, replay, runsOf, statusOf } from './timing.ts';

/**
 * Moves each late job as early as the on-time jobs allow, in O(n). Both kinds keep their order and their machine.
 * In an unproved schedule a late job may turn out on time, and the result then counts it so.
 */
export function runSoonest(problem: Problem, schedule: Schedule): Schedule {
  const { order, onTimeCount, runLengths, lowerBound } = schedule;
  // Under limits the solver has done this already.
  if (schedule.limit || onTimeCount === order.length) return schedule;

  const before = schedule.sequence ?? order;
  const sequence = new Uint32Array(before.length);
  let filled = 0;
  for (const run of runsOf(before, runLengths)) {
    const { onTime, late } = schedule.sequence
      ? splitByLateness(problem, run)
      : { onTime: order.subarray(0, onTimeCount), late: order.subarray(onTimeCount) };
    sequence.set(interleave(problem, problem.due, onTime, late), filled);
    filled += run.length;
  }

  const { finish, ...after } = replay(problem, sequence, runLengths);
  const finishIsMinimal =
    schedule.finishIsMinimal &&
    !runLengths &&
    after.lateWeight === schedule.lateWeight &&
    finish === finishOf(problem, order.subarray(0, onTimeCount));
  return { ...schedule, ...after, sequence, status: statusOf(after.lateWeight, lowerBound), finishIsMinimal };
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
  const run = new Uint32Array(onTime.length + late.length);
  let clock = 0;
  for (let nextOnTime = 0, nextLate = 0; nextOnTime + nextLate < run.length; ) {
    let lateGoesNext = nextLate < late.length && endAfter(problem, late[nextLate], clock) <= startBy[nextOnTime];
    // Idling for a late job's release while other work is ready could delay the late jobs behind it.
    if (lateGoesNext && release && nextOnTime < onTime.length) {
      lateGoesNext = release[late[nextLate]] <= Math.max(clock, release[onTime[nextOnTime]]);
    }
    const job = lateGoesNext ? late[nextLate++] : onTime[nextOnTime++];
    run[nextOnTime + nextLate - 1] = job;
    clock = endAfter(problem, job, clock);
  }
  return run;
}

function splitByLateness(problem: Problem, run: Uint32Array): { onTime: Uint32Array; late: Uint32Array } {
  const onTime: number[] = [];
  const late: number[] = [];
  let clock = 0;
  for (const job of run) {
    clock = endAfter(problem, job, clock);
    (clock <= problem.due[job] ? onTime : late).push(job);
  }
  return { onTime: Uint32Array.from(onTime), late: Uint32Array.from(late) };
}

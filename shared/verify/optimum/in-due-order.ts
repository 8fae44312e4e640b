import type { Method } from './best.ts';

const MAX_STATES = 2_000_000;

/**
 * For any weights, where releases rise with due dates, so that on-time jobs can run by due date. After each job it
 * keeps every pair of finish and weight that no other beats in both, and uses no bounds.
 */
export const inDueOrder: Method = ({ processing, due, release, weight, required }, rows, effort) => {
  let states = { finish: new Float64Array(1), weight: new Float64Array(1), count: 1 };
  let next = { finish: new Float64Array(0), weight: new Float64Array(0), count: 0 };
  for (const row of rows) {
    const { count } = states;
    effort.steps -= count;
    if (effort.steps < 0 || count > MAX_STATES) return 'too-hard';
    if (next.finish.length < 2 * count) {
      next = { finish: new Float64Array(4 * count), weight: new Float64Array(4 * count), count: 0 };
    }
    next.count = 0;
    // Merges two lists that ascend by finish: the states without this job, and those with it.
    for (let skipping = required[row] ? count : 0, taking = 0; ; ) {
      const end = taking < count ? Math.max(states.finish[taking], release[row]) + processing[row] : Number.NaN;
      const takes = end <= due[row] && (skipping === count || end < states.finish[skipping]);
      if (!takes && skipping === count) break;
      const finish = takes ? end : states.finish[skipping];
      const total = takes ? states.weight[taking++] + weight[row] : states.weight[skipping++];
      if (next.count > 0 && total <= next.weight[next.count - 1]) continue;
      if (next.count > 0 && finish === next.finish[next.count - 1]) next.count--;
      next.finish[next.count] = finish;
      next.weight[next.count++] = total;
    }
    if (next.count === 0) return 'infeasible';
    [states, next] = [next, states];
  }
  return { onTimeWeight: states.weight[states.count - 1], finish: states.finish[states.count - 1] };
};

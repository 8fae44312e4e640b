import type { Best, Method } from './best.ts';

const MAX_JOBS = 22;

/** For anything small: the earliest finish of each set of jobs that can all be on time. */
export const everySubset: Method = ({ processing, due, release, weight, required }, rows, effort) => {
  if (rows.length > MAX_JOBS || effort.steps < 2 ** rows.length) return 'too-hard';
  const needed = rows.reduce((set, row, bit) => set | (required[row] << bit), 0);
  const finishOf = new Float64Array(2 ** rows.length).fill(Number.POSITIVE_INFINITY);
  finishOf[0] = 0;
  effort.steps -= finishOf.length;
  let best: Best | undefined;
  for (let set = 0; set < finishOf.length; set++) {
    const finish = finishOf[set];
    if (finish === Number.POSITIVE_INFINITY) continue;
    effort.steps -= rows.length;
    let onTimeWeight = 0;
    for (let bit = 0; bit < rows.length; bit++) {
      const row = rows[bit];
      const larger = set | (1 << bit);
      const end = Math.max(finish, release[row]) + processing[row];
      if (larger === set) onTimeWeight += weight[row];
      else if (end <= due[row] && end < finishOf[larger]) finishOf[larger] = end;
    }
    if ((set & needed) !== needed) continue;
    if (!best || (onTimeWeight - best.onTimeWeight || best.finish - finish) > 0) best = { onTimeWeight, finish };
  }
  return best ?? 'infeasible';
};

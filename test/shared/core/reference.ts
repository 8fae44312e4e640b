// Slow, obvious answers that share no code with the solvers.
import { expect } from 'vitest';

export const AMPLE = { isSpent: () => false, memoryBytes: 2 ** 28 };

export function spentAfter(checks, memoryBytes = AMPLE.memoryBytes) {
  let asked = 0;
  return { isSpent: () => asked++ >= checks, memoryBytes };
}

export function problemOf({ p, d, w, r, required, deadline, tieOrder, machineCount }) {
  return {
    processing: Float64Array.from(p),
    due: Float64Array.from(d),
    weight: w && Float64Array.from(w),
    release: r && Float64Array.from(r),
    required: required && Uint8Array.from(required),
    deadlines: deadline && {
      levels: [Float64Array.from(deadline)],
      tieOrder: tieOrder && Uint32Array.from(tieOrder),
      start: 0,
    },
    machineCount,
  };
}

const weightOf = (problem, jobs) => jobs.reduce((total, job) => total + (problem.weight?.[job] ?? 1), 0);
const endOf = (problem, job, free) => Math.max(free, problem.release?.[job] ?? 0) + problem.processing[job];

/** Runs a schedule, and checks what the interface promises of its order. */
export function replay(problem, { order, onTimeCount }) {
  expect(order.toSorted()).toEqual(Uint32Array.from(problem.due.keys()));
  const late = [];
  let clock = 0;
  let finish = 0;
  for (const job of order) {
    clock = endOf(problem, job, clock);
    if (clock > problem.due[job]) late.push(job);
    else finish = clock;
  }
  expect(late).toEqual([...order.subarray(onTimeCount)].sort((a, b) => a - b));
  expect(late.filter((job) => problem.required?.[job])).toEqual([]);
  return { lateWeight: weightOf(problem, late), finish };
}

/** `finishes` maps each late weight that can be had to its earliest finish. */
function answerFrom(finishes) {
  if (finishes.size === 0) return undefined;
  return { lateWeight: Math.min(...finishes.keys()), finishFor: (lateWeight) => finishes.get(lateWeight) };
}

/** For each subset, the earliest that any order ends it with no job more than `grace` late. */
function earliestEnds(problem, jobs, grace) {
  const ends = new Float64Array(1 << jobs.length).fill(Infinity);
  ends[0] = 0;
  for (let set = 1; set < ends.length; set++) {
    jobs.forEach((job, bit) => {
      if (!(set & (1 << bit))) return;
      const end = endOf(problem, job, ends[set ^ (1 << bit)]);
      if (end - problem.due[job] <= grace) ends[set] = Math.min(ends[set], end);
    });
  }
  return ends;
}

export function bestBySubsets(problem) {
  const jobs = [...problem.due.keys()];
  const finishes = new Map();
  earliestEnds(problem, jobs, 0).forEach((end, set) => {
    const late = jobs.filter((job) => !(set & (1 << job)));
    if (end === Infinity || late.some((job) => problem.required?.[job])) return;
    const lateWeight = weightOf(problem, late);
    finishes.set(lateWeight, Math.min(end, finishes.get(lateWeight) ?? Infinity));
  });
  return answerFrom(finishes);
}

export function leastMaxLateness(problem, jobs) {
  let low = 0;
  for (let high = Number.MAX_SAFE_INTEGER; low < high; ) {
    const grace = low + Math.floor((high - low) / 2);
    if (earliestEnds(problem, jobs, grace).at(-1) < Infinity) high = grace;
    else low = grace + 1;
  }
  return low;
}

/** The textbook table of least late weight by finish, for weights without release dates. */
export function bestByTime({ processing, due, weight, required }) {
  const late = new Float64Array(due.at(-1) + 1).fill(Infinity);
  late[0] = 0;
  for (let job = 0; job < due.length; job++) {
    const cost = required?.[job] ? Infinity : weight[job];
    for (let end = due[job]; end >= 0; end--) {
      late[end] = Math.min(late[end] + cost, end >= processing[job] ? late[end - processing[job]] : Infinity);
    }
  }
  const finishes = new Map();
  late.forEach((lateWeight, end) => {
    if (lateWeight < Infinity && !finishes.has(lateWeight)) finishes.set(lateWeight, end);
  });
  return answerFrom(finishes);
}

/** Runs any schedule, pooled or limited too, and checks all that the interface promises. Returns each job's end. */
export function endsOf(problem, schedule) {
  const { order, onTimeCount, sequences = [order], deadline } = schedule;
  const sequence = Uint32Array.from(sequences.flatMap((own) => [...own]));
  const jobs = [...problem.due.keys()];
  const ends = [];
  for (const own of sequences) {
    let clock = 0;
    for (const job of own) ends[job] = clock = endOf(problem, job, clock);
  }
  const late = jobs.filter((job) => ends[job] > problem.due[job]);
  const onTime = [...sequence].filter((job) => ends[job] <= problem.due[job]);
  const lateWeight = weightOf(problem, late);
  const actual = {
    jobs: [...sequence.toSorted()],
    machines: sequences.length,
    order: [...order],
    onTimeCount,
    lateWeight: schedule.lateWeight,
    status: schedule.status,
    broken: jobs.filter((job) => ends[job] > deadline?.[job] || (problem.required?.[job] && late.includes(job))),
  };
  expect(actual).toEqual({
    jobs,
    machines: problem.machineCount ?? 1,
    order: [...onTime, ...late],
    onTimeCount: onTime.length,
    lateWeight,
    status: schedule.lowerBound === lateWeight ? 'optimal' : 'feasible',
    broken: [],
  });
  return ends;
}

/** The least late weight and then on-time work, over every order on every machine. Undefined if there is none. */
export function bestByOrders(problem, deadline) {
  const { processing, due, weight, required, machineCount = 1 } = problem;
  const lesser = (a, b) => (!a || (b.lateWeight - a.lateWeight || b.work - a.work) < 0 ? b : a);
  const alone = new Array(1 << due.length);
  const extend = (set, clock, lateWeight, work) => {
    alone[set] = lesser(alone[set], { lateWeight, work });
    for (let job = 0; job < due.length; job++) {
      const end = endOf(problem, job, clock);
      if (set & (1 << job) || end > (deadline?.[job] ?? Infinity)) continue;
      if (end <= due[job]) extend(set | (1 << job), end, lateWeight, work + processing[job]);
      else if (!required?.[job]) extend(set | (1 << job), end, lateWeight + (weight?.[job] ?? 1), work);
    }
  };
  extend(0, 0, 0, 0);

  let best = alone;
  for (let machines = 1; machines < machineCount; machines++) {
    const before = best;
    best = Array.from(before, (found, set) => {
      let least = found;
      for (let part = set; part > 0; part = (part - 1) & set) {
        const [a, b] = [alone[part], before[set ^ part]];
        if (a && b) least = lesser(least, { lateWeight: a.lateWeight + b.lateWeight, work: a.work + b.work });
      }
      return least;
    });
  }
  return best.at(-1);
}

/**
 * Every way to order the jobs on so many machines. Calls `visit` with each job's end, by index.
 * A running job begins a machine, and a pinned one starts just then. `frozen` has each machine's first jobs after that.
 */
function eachSchedule(jobs, { machines = 1, start = 0, frozen = [] }, visit) {
  const ends = [];
  const place = (left, clock, machine, isFirst) => {
    if (left.length === 0) return visit(ends);
    const waiting = frozen[machine - 1]?.find((index) => left.includes(index));
    for (const index of left) {
      const { processingTime, releaseDate = start, fixedStart, isRunning } = jobs[index];
      const isFrozenElsewhere = index !== waiting && frozen.some((indices) => indices.includes(index));
      const mayGo = isRunning ? isFirst : index === (waiting ?? index) && !isFrozenElsewhere;
      if (!mayGo || (!isRunning && clock > fixedStart)) continue;
      ends[index] = (isRunning ? clock : (fixedStart ?? Math.max(clock, releaseDate))) + processingTime;
      place(
        left.filter((other) => other !== index),
        ends[index],
        machine,
        false,
      );
    }
    if (machine < machines) place(left, start, machine + 1, true);
  };
  place([...jobs.keys()], start, 1, true);
}

/** Those with every required job on time and every job ended by its limit. */
function eachValidSchedule(jobs, { limits = [], ...floor } = {}, visit) {
  const isBroken = (ends) => (job, index) =>
    ends[index] > (limits[index] ?? Infinity) || (job.required && ends[index] > job.dueDate);
  eachSchedule(jobs, floor, (ends) => jobs.some(isBroken(ends)) || visit(ends));
}

/** Infinity if no schedule is valid. */
export function leastLateWeight(jobs, conditions) {
  let least = Infinity;
  eachValidSchedule(jobs, conditions, (ends) => {
    least = Math.min(
      least,
      jobs.reduce((sum, job, index) => sum + (ends[index] > job.dueDate ? (job.weight ?? 1) : 0), 0),
    );
  });
  return least;
}

/** The least late weight, and with it the fewest late of the jobs that `wasOnTime`. Undefined if no schedule is valid. */
export function calmestSchedule(jobs, conditions) {
  let best: number[] | undefined;
  eachValidSchedule(jobs, conditions, (ends) => {
    const late = jobs.filter((job, index) => ends[index] > job.dueDate);
    const score = [late.reduce((sum, job) => sum + (job.weight ?? 1), 0), late.filter((job) => job.wasOnTime).length];
    if (best === undefined || (score[0] - best[0] || score[1] - best[1]) < 0) best = score;
  });
  return best;
}

/** The least worst lateness, and at least 0, under the same conditions. */
export function leastWorstLateness(jobs, conditions) {
  let least = Infinity;
  eachValidSchedule(jobs, conditions, (ends) => {
    least = Math.min(least, Math.max(0, ...jobs.map((job, index) => ends[index] - job.dueDate)));
  });
  return least;
}

/** The manual's rule for one machine without release dates or required jobs. */
export function raisedLimits(jobs, maxLateness = Infinity) {
  const limits = jobs.map(() => Infinity);
  for (const wanted of [jobs.map((job) => job.latestDate ?? 1e9), jobs.map((job) => job.dueDate + maxLateness)]) {
    const open = [...jobs.keys()].sort((a, b) => wanted[a] - wanted[b] || a - b);
    const binding = [...limits];
    for (let clock = jobs.reduce((sum, job) => sum + job.processingTime, 0); open.length > 0; ) {
      const [last] = open.splice(
        open.findLastIndex((index) => binding[index] >= clock),
        1,
      );
      const end = jobs[last].processingTime > 0 ? clock : 0;
      limits[last] = Math.min(binding[last], Math.max(wanted[last], end));
      clock -= jobs[last].processingTime;
    }
  }
  return limits;
}

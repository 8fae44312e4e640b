/** Every way to order the jobs on so many machines. Calls `visit` with each job's end, by index. */
function eachSchedule(jobs, machines, visit) {
  const ends = [];
  const place = (left, clock, machine) => {
    if (left.length === 0) return visit(ends);
    for (const index of left) {
      ends[index] = Math.max(clock, jobs[index].releaseDate ?? 0) + jobs[index].processingTime;
      place(
        left.filter((other) => other !== index),
        ends[index],
        machine,
      );
    }
    if (machine < machines) place(left, 0, machine + 1);
  };
  place([...jobs.keys()], 0, 1);
}

/** Those with every required job on time and every job ended by its limit. */
function eachValidSchedule(jobs, { machines = 1, limits = [] } = {}, visit) {
  const isBroken = (ends) => (job, index) =>
    ends[index] > (limits[index] ?? Infinity) || (job.required && ends[index] > job.dueDate);
  eachSchedule(jobs, machines, (ends) => jobs.some(isBroken(ends)) || visit(ends));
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

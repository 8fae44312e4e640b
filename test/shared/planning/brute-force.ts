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

/** The least late weight with every required job on time and every job ended by its limit. */
export function leastLateWeight(jobs, { machines = 1, limits = [] } = {}) {
  let least = Infinity;
  eachSchedule(jobs, machines, (ends) => {
    if (
      jobs.some(
        (job, index) => ends[index] > (limits[index] ?? Infinity) || (job.required && ends[index] > job.dueDate),
      )
    )
      return;
    least = Math.min(
      least,
      jobs.reduce((sum, job, index) => sum + (ends[index] > job.dueDate ? (job.weight ?? 1) : 0), 0),
    );
  });
  return least;
}

/** The manual's rule for one machine without release dates or required jobs. */
export function raisedLimits(jobs, maxLateness = Infinity) {
  const limits = jobs.map((job) => Math.min(job.dueDate + maxLateness, job.latestDate ?? 1e9));
  let clock = 0;
  for (const index of [...jobs.keys()].sort((a, b) => limits[a] - limits[b] || a - b)) {
    clock += jobs[index].processingTime;
    limits[index] = Math.max(limits[index], clock);
  }
  return limits;
}

/** Weights a little above long, unrelated lengths: a knapsack that no search here proves soon. */
export function hardJobs(count = 400, machine = undefined) {
  let state = 7;
  const next = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0);
  return Array.from({ length: count }, (_, id) => {
    const processingTime = 1e9 + next();
    return {
      id: `${machine ?? ''}${id}`,
      machine,
      processingTime,
      dueDate: count * 1.4e9,
      weight: processingTime + 5e8,
    };
  });
}

export const asCsv = (jobs) =>
  `id,p,d,weight\n${jobs.map((job) => [job.id, job.processingTime, job.dueDate, job.weight]).join('\n')}`;

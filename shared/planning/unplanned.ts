import type { JobList } from '../model/jobs.ts';
import { isCommitted } from './commitments.ts';
import type { Unplanned } from './plan.ts';
import type { GroupTask } from './task.ts';

/** A solver's verdict in rows. To the solver, the committed jobs were required too. */
export function unplannedOf(
  { times: { machine }, rows, commitments }: GroupTask,
  solution: Unplanned['solution'],
): Unplanned {
  if (solution.status === 'unknown') return { machine, solution };
  const jobs = solution.jobs.filter((job) => !isCommitted(commitments, job)).map((job) => rows[job]);
  const committed = [...solution.jobs]
    .filter((job) => isCommitted(commitments, job))
    .flatMap((job) => commitments?.prefixes[commitments.standIns.indexOf(job)] ?? job);
  return { machine, solution: { ...solution, jobs }, committed: committed.map((job) => rows[job]) };
}

/** A required job that is late where it is committed. */
export function conflictOfCommitments(
  { required }: JobList,
  { times, rows, commitments }: GroupTask,
): Unplanned | undefined {
  const job = required && commitments?.lateJobs.find((each) => required[rows[each]] === 1);
  if (commitments === undefined || job === undefined) return undefined;
  const { machine, due } = times;
  const missesBy = Math.max(1, commitments.ends[job] - machine.calendar.workAt(due[job]));
  const solution = { status: 'infeasible', solver: 'none', jobs: Uint32Array.of(rows[job]), missesBy } as const;
  return { machine, solution, committed: [rows[job]] };
}

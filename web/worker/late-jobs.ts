import { carriedCells, idOf } from '../../shared/model/jobs.ts';
import { lateReason, type Plan } from '../../shared/planning/plan.ts';
import { deadlineText } from '../../shared/results/words/times.ts';
import type { Answer, JobLabel, JobSample } from './protocol.ts';

const JOBS_OFFERED = 100;
const JOBS_NAMED = 12;

function lateRows({ machines }: Plan): number[] {
  return machines.flatMap(({ late, order, rows }) => Array.from(late, (position) => rows[order[position]]));
}

/** Those due first, but for the ones that nothing could save. */
export function firstLateJobs(plan: Plan): JobLabel[] {
  const { jobs } = plan;
  const savable = plan.machines.flatMap((machine) =>
    Array.from(machine.late, (position) => machine.order[position])
      .filter((job) => lateReason(jobs, machine, job) === 'overload')
      .map((job) => machine.rows[job]),
  );
  return savable
    .sort((a, b) => jobs.due[a] - jobs.due[b])
    .slice(0, JOBS_OFFERED)
    .map((row) => {
      const detail = [...carriedCells(jobs, row, 1), `due ${deadlineText(jobs.due[row], jobs.timeline)}`];
      return { row, id: idOf(jobs, row), detail: detail.filter(Boolean).join(', ') };
    });
}

export function changeBetween(before: Plan, after: Plan): Answer['change'] {
  const { jobs } = after;
  if (before.jobs.count !== jobs.count) return undefined;
  const [was, is] = [before, after].map((plan) => new Set(lateRows(plan)));
  const onlyIn = (one: Set<number>, other: Set<number>): JobSample => {
    const rows = [...one].filter((row) => !other.has(row));
    return { ids: rows.slice(0, JOBS_NAMED).map((row) => idOf(jobs, row)), count: rows.length };
  };
  return { saved: onlyIn(was, is), lost: onlyIn(is, was) };
}

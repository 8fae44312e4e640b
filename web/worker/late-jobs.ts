import { carriedCells, idOf } from '../../shared/model/jobs.ts';
import { LATE_REASONS, type Plan } from '../../shared/planning/plan.ts';
import { deadlineText } from '../../shared/results/words/times.ts';
import type { Answer, JobLabel, JobSample } from './protocol.ts';

const JOBS_OFFERED = 100;
const JOBS_NAMED = 12;

/** Those due first, but for the ones that nothing could save. */
export function firstLateJobs({ jobs, lateJobs }: Plan): JobLabel[] {
  const savable = [...lateJobs.job].filter((_, index) => LATE_REASONS[lateJobs.reason[index]] === 'overload');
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
  const [was, is] = [before, after].map(({ lateJobs }) => new Set(lateJobs.job));
  const onlyIn = (one: Set<number>, other: Set<number>): JobSample => {
    const rows = [...one].filter((row) => !other.has(row));
    return { ids: rows.slice(0, JOBS_NAMED).map((row) => idOf(jobs, row)), count: rows.length };
  };
  return { saved: onlyIn(was, is), lost: onlyIn(is, was) };
}

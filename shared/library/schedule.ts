import { DEFAULT_TIME_LIMIT } from '../input/read-file.ts';
import type { Diagnostic } from '../model/diagnostics.ts';
import { budgetsUntil } from '../planning/budget.ts';
import { type LateReason, lateReason, type Plan, planJobs } from '../planning/plan.ts';
import { figuresOfPlan } from '../results/figures.ts';
import type { Figures } from '../results/summary.ts';
import { type Job, jobListOf } from './jobs.ts';

export interface ScheduleOptions {
  /** When the machines are free. @default 0 */
  readonly start?: number;
  /** Whether late jobs run last, or never. @default 'append' */
  readonly lateJobs?: 'append' | 'reject';
  /** Seconds of search, for weights and release dates. @default 30 */
  readonly timeLimit?: number;
}

export interface Scheduled<J extends Job = Job> extends Figures {
  readonly status: 'optimal' | 'feasible';
  readonly onTimeFinish: number;
  /** In running order, machine by machine, without rejected jobs. */
  readonly schedule: { job: J; start: number; end: number; status: 'on_time' | 'late' }[];
  /** Late and rejected jobs, with the due date to offer. */
  readonly late: { job: J; reason: LateReason; earliestDueDate: number }[];
  /** For each machine, entry k is the least time for k + 1 on-time jobs. Only where Cai and Li's theorem holds. */
  readonly frontier?: { job: J; totalProcessingTime: number }[];
  readonly warnings: Diagnostic[];
}

/** The required jobs conflict, or the time ran out before that was decided. */
export type Unscheduled<J extends Job = Job> =
  | { readonly status: 'infeasible'; readonly conflict: { jobs: J[]; missesBy: number } }
  | { readonly status: 'unknown' };

/** The least late weight, then the earliest finish of the on-time jobs. Throws `InvalidJobsError` for a bad job. */
export function schedule<J extends Job>(
  jobs: readonly J[],
  options: ScheduleOptions = {},
): Scheduled<J> | Unscheduled<J> {
  const { start = 0, lateJobs = 'append', timeLimit = DEFAULT_TIME_LIMIT, ...unknown } = options;
  const [stray] = Object.keys(unknown);
  if (stray) throw new TypeError(`Unknown option "${stray}". Use start, lateJobs or timeLimit.`);
  if (!Number.isFinite(start)) throw new TypeError('start must be a finite number.');
  if (lateJobs !== 'append' && lateJobs !== 'reject') throw new TypeError('lateJobs must be "append" or "reject".');
  if (!(timeLimit >= 0)) throw new TypeError('timeLimit must be 0 or more seconds.');

  const { list, warnings } = jobListOf(jobs, start);
  const plan = planJobs(list, lateJobs === 'reject', budgetsUntil(Date.now() + 1000 * timeLimit));
  if ('solution' in plan) {
    const { solution } = plan;
    if (solution.status === 'unknown') return { status: 'unknown' };
    const missesBy = solution.missesBy / list.timeline.ticksPerUnit;
    return { status: 'infeasible', conflict: { jobs: Array.from(solution.jobs, (row) => jobs[row]), missesBy } };
  }
  const figures = figuresOfPlan(plan);
  return { ...figures, onTimeFinish: Number(figures.onTimeFinish), ...listsOf(plan, jobs), warnings };
}

type Lists<J extends Job> = Pick<Scheduled<J>, 'schedule' | 'late' | 'frontier'>;

function listsOf<J extends Job>(plan: Plan, jobs: readonly J[]): Lists<J> {
  const ticks = plan.jobs.timeline.ticksPerUnit;
  const { schedule, late, frontier }: Required<Lists<J>> = { schedule: [], late: [], frontier: [] };
  for (const machine of plan.machines) {
    const { rows, start, end, offers, processing } = machine;
    const { onTimeCount } = machine.schedule;
    for (let at = 0; at < (plan.rejectsLateJobs ? onTimeCount : rows.length); at++) {
      const status = at < onTimeCount ? 'on_time' : 'late';
      schedule.push({ job: jobs[rows[at]], start: start[at] / ticks, end: end[at] / ticks, status });
    }
    for (let at = onTimeCount; at < rows.length; at++) {
      const earliestDueDate = offers[at - onTimeCount] / ticks;
      late.push({ job: jobs[rows[at]], reason: lateReason(plan.jobs, machine, at), earliestDueDate });
    }
    let total = 0;
    for (const at of machine.frontier ?? []) {
      total += processing[at];
      frontier.push({ job: jobs[rows[at]], totalProcessingTime: total / ticks });
    }
  }
  return plan.machines.every((machine) => machine.frontier) ? { schedule, late, frontier } : { schedule, late };
}

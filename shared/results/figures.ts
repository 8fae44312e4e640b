import { quote } from '../model/diagnostics.ts';
import { idOf, type JobList } from '../model/jobs.ts';
import { formatAmount, formatPoint } from '../model/time.ts';
import type { MachinePlan, Plan, Unplanned } from '../planning/plan.ts';
import { exactNumbers, type Figures, type Summary } from './summary.ts';

/** The part of a summary that solving decides. */
export type Outcome = Partial<Summary> & Pick<Summary, 'status'>;

/** Figures in ticks, which add up over machines without rounding. */
interface Totals {
  jobs: number;
  onTimeJobs: number;
  lateWeight: number;
  lowerBound: number;
  onTimeWork: number;
  lateWork: number;
  onTimeFinish: number;
  finishIsMinimal: boolean;
  maxLateness: number;
  tardiness: bigint;
}

const IDS_NAMED = 20;
const IDS_LISTED = 1000;

export function figuresOfPlan(
  plan: Plan,
  totals: Totals[] = plan.machines.map((machine) => totalsOf(plan, machine)),
): Figures & { status: 'optimal' | 'feasible' } {
  return {
    status: plan.machines.every(({ schedule }) => schedule.status === 'optimal') ? 'optimal' : 'feasible',
    ...figuresOf(plan.jobs, totals.reduce(add, noTotals(plan.jobs))),
  };
}

export function outcomeOfPlan(plan: Plan): Outcome {
  const { jobs, machines } = plan;
  const totals = machines.map((machine) => totalsOf(plan, machine));
  const solvers = new Set(machines.map(({ schedule }) => schedule.solver));
  return {
    ...figuresOfPlan(plan, totals),
    unit: jobs.timeline.unit,
    solver: [...solvers].join(', ') || 'moore',
    machines:
      jobs.machines &&
      machines.map(({ name = '', schedule: { status, solver } }, index) => ({
        machine: name,
        status,
        ...figuresOf(jobs, totals[index]),
        solver,
      })),
  };
}

export function outcomeWithoutPlan(jobs: JobList, { machine, solution }: Unplanned): Outcome {
  const where = machine === undefined ? '' : ` on ${quote(machine)}`;
  const { unit, workTicksPerUnit } = jobs.timeline;
  const known = { status: solution.status, jobs: jobs.count, unit, solver: solution.solver };
  if (solution.status === 'unknown') {
    const message = `The search ended before the required jobs${where} were placed or shown to conflict. Raise timeLimit, or require fewer jobs.`;
    return { ...known, errors: [{ code: 'undecided', message }] };
  }
  const rows = [...solution.jobs.subarray(0, IDS_LISTED)];
  const ids = rows.map((row) => idOf(jobs, row));
  const lines = rows.map((row) => jobs.lines[row]);
  const missesBy = formatAmount(solution.missesBy, workTicksPerUnit);
  const more = solution.jobs.length > IDS_NAMED ? ` and ${solution.jobs.length - IDS_NAMED} more` : '';
  const named = ids.slice(0, IDS_NAMED).map((id) => quote(id));
  const message = `These required jobs${where} cannot all be on time: ${named.join(', ')}${more}. In any order, one misses by at least ${missesBy}${unit ? ` ${unit}` : ''}. Move a due date, or require fewer of them.`;
  return {
    ...known,
    conflict: { machine, ids, lines, missesBy: Number(missesBy) },
    errors: [{ code: 'required_conflict', message, line: lines[0] }],
  };
}

function totalsOf({ jobs, rejectsLateJobs }: Plan, { schedule, processing, due, end }: MachinePlan): Totals {
  const { onTimeCount, lateWeight, lowerBound, finishIsMinimal } = schedule;
  const totals = {
    ...noTotals(jobs),
    jobs: end.length,
    onTimeJobs: onTimeCount,
    lateWeight,
    lowerBound,
    finishIsMinimal,
  };
  const running = rejectsLateJobs ? onTimeCount : end.length;
  totals.onTimeWork = sumOf(processing, 0, onTimeCount);
  totals.lateWork = sumOf(processing, onTimeCount, end.length);
  totals.maxLateness = greatestLateness(end, due, running);
  totals.tardiness = tardinessOf(end, due, onTimeCount, running);
  // Jobs of no length may end out of order in closed time, each at its release.
  for (let at = onTimeCount - 1; at >= 0; at--) {
    totals.onTimeFinish = Math.max(totals.onTimeFinish, end[at]);
    if (processing[at] > 0) break;
  }
  return totals;
}

function sumOf(values: Float64Array, from: number, to: number): number {
  let sum = 0;
  for (let i = from; i < to; i++) sum += values[i];
  return sum;
}

function greatestLateness(end: Float64Array, due: Float64Array, count: number): number {
  let greatest = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < count; i++) if (end[i] - due[i] > greatest) greatest = end[i] - due[i];
  return greatest;
}

/** The one total that can pass 2^53, so it moves to a BigInt whenever it would. */
function tardinessOf(end: Float64Array, due: Float64Array, from: number, to: number): bigint {
  let total = 0n;
  let part = 0;
  for (let i = from; i < to; i++) {
    if (part + (end[i] - due[i]) > Number.MAX_SAFE_INTEGER) {
      total += BigInt(part);
      part = 0;
    }
    part += end[i] - due[i];
  }
  return total + BigInt(part);
}

function noTotals({ timeline }: JobList): Totals {
  return {
    jobs: 0,
    onTimeJobs: 0,
    lateWeight: 0,
    lowerBound: 0,
    onTimeWork: 0,
    lateWork: 0,
    onTimeFinish: timeline.start,
    finishIsMinimal: true,
    maxLateness: Number.NEGATIVE_INFINITY,
    tardiness: 0n,
  };
}

function add(a: Totals, b: Totals): Totals {
  return {
    jobs: a.jobs + b.jobs,
    onTimeJobs: a.onTimeJobs + b.onTimeJobs,
    lateWeight: a.lateWeight + b.lateWeight,
    lowerBound: a.lowerBound + b.lowerBound,
    onTimeWork: a.onTimeWork + b.onTimeWork,
    lateWork: a.lateWork + b.lateWork,
    onTimeFinish: Math.max(a.onTimeFinish, b.onTimeFinish),
    finishIsMinimal: a.finishIsMinimal && b.finishIsMinimal,
    maxLateness: Math.max(a.maxLateness, b.maxLateness),
    tardiness: a.tardiness + b.tardiness,
  };
}

function figuresOf({ timeline, weightScale }: JobList, totals: Totals): Figures {
  const work = (ticks: number): string => formatAmount(ticks, timeline.workTicksPerUnit);
  const finish = formatPoint(totals.onTimeFinish, timeline);
  const numbers = exactNumbers({
    lateWeight: formatAmount(totals.lateWeight, weightScale),
    lowerBound: formatAmount(totals.lowerBound, weightScale),
    maxLateness: formatAmount(Number.isFinite(totals.maxLateness) ? totals.maxLateness : 0, timeline.ticksPerUnit),
    totalTardiness: formatAmount(totals.tardiness, timeline.ticksPerUnit),
    onTimeFinish: timeline.zone ? '0' : finish,
  });
  return {
    jobs: totals.jobs,
    onTimeJobs: totals.onTimeJobs,
    lateJobs: totals.jobs - totals.onTimeJobs,
    totalProcessingTime: exactNumbers({
      onTime: work(totals.onTimeWork),
      late: work(totals.lateWork),
      all: work(totals.onTimeWork + totals.lateWork),
    }),
    ...numbers,
    ...(timeline.zone && { onTimeFinish: finish }),
    finishIsMinimal: totals.finishIsMinimal,
  };
}

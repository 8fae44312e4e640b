import { quote } from '../model/diagnostics.ts';
import { idOf, type JobList } from '../model/jobs.ts';
import { formatAmount, formatPoint } from '../model/time.ts';
import { compare } from '../planning/comparison.ts';
import type { OrderScore, Plan, Unplanned } from '../planning/plan.ts';
import { sumOfTotals, type Totals, totalsOf } from '../planning/totals.ts';
import { exactNumbers, type Figures, type Summary } from './summary.ts';

/** The part of a summary that solving decides. */
export type Outcome = Partial<Summary> & Pick<Summary, 'status'>;

export type PlanOutcome = Figures &
  Pick<Summary, 'unit' | 'machines' | 'soonestTardiness'> &
  Required<Pick<Summary, 'solver' | 'comparison'>> & { status: 'optimal' | 'feasible' };

const IDS_NAMED = 20;
const IDS_LISTED = 1000;

export function outcomeOfPlan(plan: Plan): PlanOutcome {
  const { jobs, machines } = plan;
  const { unit, ticksPerUnit, start } = jobs.timeline;
  const totals = machines.map(totalsOf);
  const all = sumOfTotals(totals);
  const solvers = new Set(machines.map(({ proof }) => proof.solver));
  const { fileOrder, dueDateOrder } = compare(plan);
  const inUnits = ({ lateJobs, maxLateness }: OrderScore): OrderScore => ({
    lateJobs,
    maxLateness: Number.isFinite(maxLateness) ? Number(formatAmount(maxLateness, ticksPerUnit)) : 0,
  });
  const saved = machines.reduce((sum, { soonestSaves }) => sum + soonestSaves, 0);
  return {
    status: machines.every(({ proof }) => proof.status === 'optimal') ? 'optimal' : 'feasible',
    ...figuresOf(jobs, all, start),
    comparison: { fileOrder: inUnits(fileOrder), dueDateOrder: inUnits(dueDateOrder) },
    ...(saved > 0 && { soonestTardiness: Number(formatAmount(all.tardiness - BigInt(saved), ticksPerUnit)) }),
    unit,
    solver: [...solvers].join(', ') || 'moore',
    machines:
      jobs.machineOfRow &&
      machines.map(({ machine, proof: { status, solver } }, index) => ({
        machine: machine.name ?? '',
        status,
        ...figuresOf(jobs, totals[index], machine.start),
        solver,
      })),
  };
}

export function outcomeWithoutPlan(jobs: JobList, { machine: { name: machine }, solution }: Unplanned): Outcome {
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

function figuresOf({ timeline, weightScale }: JobList, totals: Totals, start: number): Figures {
  const work = (ticks: number): string => formatAmount(ticks, timeline.workTicksPerUnit);
  const finish = formatPoint(Number.isFinite(totals.onTimeFinish) ? totals.onTimeFinish : start, timeline);
  const numbers = exactNumbers({
    lateWeight: formatAmount(totals.lateWeight, weightScale),
    lowerBound: formatAmount(totals.lowerBound, weightScale),
    maxLateness: formatAmount(Number.isFinite(totals.maxLateness) ? totals.maxLateness : 0, timeline.ticksPerUnit),
    totalTardiness: formatAmount(totals.tardiness, timeline.ticksPerUnit),
    onTimeFinish: timeline.zone ? '0' : finish,
  });
  return {
    jobs: totals.jobs,
    onTimeJobs: totals.jobs - totals.lateJobs,
    lateJobs: totals.lateJobs,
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

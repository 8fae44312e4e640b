import { quote } from '../model/diagnostics.ts';
import { commitmentOf, idOf, type JobList } from '../model/jobs.ts';
import { CHANGES } from '../model/previous.ts';
import { formatAmount, formatPoint } from '../model/time.ts';
import type { Plan, Proof, Totals, Unplanned } from '../planning/plan.ts';
import { exactNumbers, type Figures, type Summary } from './summary.ts';
import { sumOfProofs, sumOfTotals } from './totals.ts';
import { someOf } from './words/numbers.ts';

/** The part of a summary that solving decides. */
export type Outcome = Partial<Summary> & Pick<Summary, 'status'>;

export type PlanOutcome = Figures &
  Pick<Summary, 'unit' | 'machines' | 'soonestTardiness' | 'changes' | 'nowLateIsMinimal'> &
  Required<Pick<Summary, 'solver' | 'comparison'>> & { status: 'optimal' | 'feasible' };

const IDS_NAMED = 20;
const IDS_LISTED = 1000;

export function outcomeOfPlan({ jobs, machines, groups, changes }: Plan): PlanOutcome {
  const { unit, ticksPerUnit, start } = jobs.timeline;
  const totals = sumOfTotals(machines.map((machine) => machine.totals));
  const proof = sumOfProofs(groups.map((group) => group.proof));
  const scoreOf = (order: 'inFileOrder' | 'byDueDate'): PlanOutcome['comparison']['fileOrder'] => {
    const { lateJobs, maxLateness } = sumOfTotals(groups.map((group) => group[order]));
    return {
      lateJobs,
      maxLateness: Number.isFinite(maxLateness) ? Number(formatAmount(maxLateness, ticksPerUnit)) : 0,
    };
  };
  const saved = groups.reduce((sum, { soonestSaves }) => sum + soonestSaves, 0n);
  return {
    status: proof.status,
    ...figuresOf(jobs, totals, proof, start),
    comparison: { fileOrder: scoreOf('inFileOrder'), dueDateOrder: scoreOf('byDueDate') },
    ...(saved > 0n && { soonestTardiness: Number(formatAmount(totals.tardiness - saved, ticksPerUnit)) }),
    ...(changes && {
      changes: Object.fromEntries(CHANGES.map((change, at) => [change, changes.counts[at]])) as Summary['changes'],
      nowLateIsMinimal: proof.turnedLateIsMinimal,
    }),
    unit,
    solver: proof.solver,
    machines:
      jobs.machineOfRow &&
      machines.map(({ machine, totals: own, group }) => ({
        machine: machine.name ?? '',
        status: groups[group].proof.status,
        ...figuresOf(jobs, own, groups[group].proof, machine.start),
        solver: groups[group].proof.solver,
      })),
  };
}

export function outcomeWithoutPlan(
  jobs: JobList,
  { machine: { name: machine }, solution, committed = [] }: Unplanned,
): Outcome {
  const where = machine === undefined ? '' : ` on ${quote(machine)}`;
  const { unit, workTicksPerUnit } = jobs.timeline;
  const known = { status: solution.status, jobs: jobs.count, unit, solver: solution.solver };
  if (solution.status === 'unknown') {
    const message = `The search ended before the required jobs${where} were placed or shown to conflict. Raise timeLimit, or require fewer jobs.`;
    return { ...known, errors: [{ code: 'undecided', message }] };
  }
  const rows = [...solution.jobs.subarray(0, IDS_LISTED)];
  const ids = rows.map((row) => idOf(jobs, row));
  const idText = (row: number): string => quote(idOf(jobs, row));
  const lines = rows.map((row) => jobs.lines[row]);
  const missesBy = formatAmount(solution.missesBy, workTicksPerUnit);
  const around =
    committed.length > 0
      ? `, while these stay where they are: ${someOf(committed, (row) => `${idText(row)} (${commitmentOf(jobs, row)})`)}`
      : '';
  const release = committed.length > 0 ? ' A pin can be moved too, and freeze shortened.' : '';
  const message = `These required jobs${where} cannot all be on time: ${someOf([...solution.jobs], idText, IDS_NAMED)}${around}. In any order, one misses by at least ${missesBy}${unit ? ` ${unit}` : ''}. Move a due date, or require fewer of them.${release}`;
  return {
    ...known,
    conflict: { machine, ids, lines, missesBy: Number(missesBy) },
    errors: [{ code: 'required_conflict', message, line: lines[0] }],
  };
}

function figuresOf({ timeline, weightScale }: JobList, totals: Totals, proof: Proof, start: number): Figures {
  const work = (ticks: number): string => formatAmount(ticks, timeline.workTicksPerUnit);
  const finish = formatPoint(Number.isFinite(totals.onTimeFinish) ? totals.onTimeFinish : start, timeline);
  const numbers = exactNumbers({
    lateWeight: formatAmount(proof.lateWeight, weightScale),
    lowerBound: formatAmount(proof.lowerBound, weightScale),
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
    finishIsMinimal: proof.finishIsMinimal,
  };
}

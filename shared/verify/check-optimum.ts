import { quote } from '../model/diagnostics.ts';
import { commitmentOf } from '../model/jobs.ts';
import { ON_TIME_JOB } from '../model/previous.ts';
import { formatAmount, formatPoint } from '../model/time.ts';
import type { Summary } from '../results/summary.ts';
import { settledLateWeight } from './check-commitments.ts';
import type { Claims } from './check-figures.ts';
import type { LimitsKept } from './check-limits.ts';
import type { Findings } from './findings.ts';
import type { Best, Effort } from './optimum/best.ts';
import { everyArrangement } from './optimum/every-arrangement.ts';
import { findBest, fitsAlone } from './optimum/find-best.ts';
import type { MachineRun, Replay } from './replay.ts';
import { sumOver, type Workload } from './workload.ts';

const MAX_NAMES = 5;

type Verdict = 'confirmed' | 'unconfirmed' | 'not-claimed';
type Verdicts = { bound: Verdict; finish: Verdict };

/** What was left to choose, and under which limits. */
export interface Choices {
  readonly work: Workload;
  readonly limits: LimitsKept | undefined;
}

/** Tests what the summary says is proved, by solving each machine again where that is cheap. */
export function checkOptimum(
  summary: Claims & Pick<Summary, 'nowLateIsMinimal'>,
  replay: Replay,
  { work, limits }: Choices,
  effort: Effort,
  findings: Findings,
): void {
  const names = replay.jobs.machineOfRow && replay.jobs.machines.map(({ name = '' }) => quote(name));
  const verdicts = replay.machines.map((run, index) => {
    const complain = (message: string): void =>
      findings.problem(`summary: ${names ? `for machine ${names[index]}, ` : ''}${message}`);
    const stated = summary.machines?.[index] ?? summary;
    const check = limits === undefined && run.machine.count === 1 ? checkMachine : checkArranged;
    const verdicts = check(stated, run, replay, { work, limits }, effort, complain);
    const turning = summary.nowLateIsMinimal
      ? checkTurningLate(run, replay, { work, limits }, effort, complain)
      : 'not-claimed';
    return { ...verdicts, turning };
  });
  if (!findings.isClean) return;

  const report = (claim: string, of: keyof (typeof verdicts)[number]): void => {
    const open = verdicts.flatMap((verdict, index) => (verdict[of] === 'unconfirmed' ? [names?.[index]] : []));
    const more = open.length > MAX_NAMES ? ` and ${open.length - MAX_NAMES} more` : '';
    const where = names ? ` on ${open.slice(0, MAX_NAMES).join(', ')}${more}` : '';
    if (open.length > 0) findings.unconfirmed.push(`${claim}${where}: that would take a long search`);
    else if (verdicts.every((verdict) => verdict[of] === 'confirmed')) findings.confirmed.push(claim);
  };
  report(
    `that no schedule has ${replay.jobs.weight ? 'a late weight below' : 'fewer late jobs than'} ${summary.lowerBound}`,
    'bound',
  );
  report('that the on-time jobs cannot finish sooner', 'finish');
  report('that no fewer jobs can turn late', 'turning');
}

function checkMachine(
  stated: Claims,
  run: MachineRun,
  replay: Replay,
  { work }: Choices,
  effort: Effort,
  complain: (message: string) => void,
): Verdicts {
  const { machine, onTime, late } = run;
  const { jobs, end } = replay;
  const rows = onTime.concat(late);
  const settled = settledLateWeight(replay, run);
  const inUnits = (weight: number): number => Number(formatAmount(settled + weight, jobs.weightScale));
  const best = findBest(work, rows, effort);
  const finishIfOpen = stated.finishIsMinimal ? 'unconfirmed' : 'not-claimed';
  if (typeof best === 'string') {
    const hopeless = late.filter((row) => !fitsAlone(work, row));
    const isEvident = stated.lowerBound <= inUnits(sumOver(hopeless, work.weight));
    return { bound: isEvident ? 'confirmed' : 'unconfirmed', finish: finishIfOpen };
  }

  const least = inUnits(sumOver(rows, work.weight) - best.onTimeWeight);
  if (least < stated.lowerBound) complain(`lowerBound is ${stated.lowerBound}, but a schedule reaches ${least}.`);
  if (!stated.finishIsMinimal || best.onTimeWeight !== sumOver(onTime, work.weight)) {
    return { bound: 'confirmed', finish: finishIfOpen };
  }
  const finish = onTime.reduce((last, row) => Math.max(last, machine.calendar.workAt(end[row])), 0);
  if (best.finish < finish) {
    const sooner = formatPoint(machine.calendar.endOf(best.finish), jobs.timeline);
    complain(`finishIsMinimal is true, but as good a schedule finishes its on-time jobs at ${sooner}.`);
  }
  return { bound: 'confirmed', finish: 'confirmed' };
}

/** With limits or a pool. Beyond small cases, a bound is confirmed only if an easier problem has it too. */
function checkArranged(
  stated: Claims,
  run: MachineRun,
  replay: Replay,
  { work, limits }: Choices,
  effort: Effort,
  complain: (message: string) => void,
): Verdicts {
  const { jobs } = replay;
  const { count } = run.machine;
  const rows = run.onTime.concat(run.late);
  const leastOf = ({ onTimeWeight }: Best): number =>
    Number(formatAmount(settledLateWeight(replay, run) + sumOver(rows, work.weight) - onTimeWeight, jobs.weightScale));
  const best = everyArrangement(work, rows, { count, limit: limits?.limit }, effort);
  if (typeof best !== 'string' && leastOf(best) < stated.lowerBound) {
    complain(`lowerBound is ${stated.lowerBound}, but a schedule reaches ${leastOf(best)}.`);
  }
  const isConfirmed = stated.lowerBound === 0 || (typeof best !== 'string' && !limits?.unknownOn.has(run));
  // Without its limits, the machine can only do better; what holds for that problem holds for this one.
  const eased = isConfirmed || count > 1 ? 'too-hard' : findBest(work, rows, effort);
  const isImplied = typeof eased !== 'string' && leastOf(eased) >= stated.lowerBound;
  return {
    bound: isConfirmed || isImplied ? 'confirmed' : 'unconfirmed',
    finish: stated.finishIsMinimal ? 'unconfirmed' : 'not-claimed',
  };
}

/** Solves again with weights under which one unit outweighs all the jobs that turned late, and each of those adds 1. */
function checkTurningLate(
  run: MachineRun,
  { jobs }: Replay,
  { work, limits }: Choices,
  effort: Effort,
  complain: (message: string) => void,
): Verdict {
  const { count } = run.machine;
  const wasOnTime = (row: number): boolean => jobs.previous?.status[row] === ON_TIME_JOB && !commitmentOf(jobs, row);
  const turned = run.late.filter(wasOnTime);
  if (!turned.some((row) => fitsAlone(work, row))) return 'confirmed';
  const rows = run.onTime.concat(run.late);
  const weight = work.weight.map((value, row) => (turned.length + 1) * value + +wasOnTime(row));
  if (limits?.unknownOn.has(run) || sumOver(rows, weight) > Number.MAX_SAFE_INTEGER) return 'unconfirmed';
  const best =
    limits === undefined && count === 1
      ? findBest({ ...work, weight }, rows, effort)
      : everyArrangement({ ...work, weight }, rows, { count, limit: limits?.limit }, effort);
  if (typeof best === 'string') return 'unconfirmed';
  const gain = best.onTimeWeight - sumOver(run.onTime, weight);
  // A greater gain comes of less late weight, of which this claim says nothing.
  if (gain > turned.length) return 'unconfirmed';
  if (gain > 0) complain(`nowLateIsMinimal is true, but fewer than ${turned.length} jobs need turn late.`);
  return 'confirmed';
}

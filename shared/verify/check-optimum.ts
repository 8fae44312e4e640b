import { quote } from '../model/diagnostics.ts';
import { formatAmount, formatPoint } from '../model/time.ts';
import type { Claims } from './check-figures.ts';
import type { LimitsKept } from './check-limits.ts';
import type { Findings } from './findings.ts';
import type { Best, Effort } from './optimum/best.ts';
import { everyArrangement } from './optimum/every-arrangement.ts';
import { findBest, fitsAlone } from './optimum/find-best.ts';
import type { MachineRun, Replay } from './replay.ts';
import { sumOver } from './workload.ts';

const MAX_NAMES = 5;

type Verdict = 'confirmed' | 'unconfirmed' | 'not-claimed';
type Verdicts = { bound: Verdict; finish: Verdict };

/** Tests what the summary says is proved, by solving each machine again where that is cheap. */
export function checkOptimum(
  summary: Claims,
  replay: Replay,
  limits: LimitsKept | undefined,
  effort: Effort,
  findings: Findings,
): void {
  const names = replay.jobs.machineOfRow && replay.jobs.machines.map(({ name = '' }) => quote(name));
  const verdicts = replay.machines.map((run, index) => {
    const complain = (message: string): void =>
      findings.problem(`summary: ${names ? `for machine ${names[index]}, ` : ''}${message}`);
    const stated = summary.machines?.[index] ?? summary;
    if (limits === undefined && run.machine.count === 1) return checkMachine(stated, run, replay, effort, complain);
    return checkArranged(stated, run, replay, limits, effort, complain);
  });
  if (!findings.isClean) return;

  const report = (claim: string, of: 'bound' | 'finish'): void => {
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
}

function checkMachine(
  stated: Claims,
  { machine, onTime, late }: MachineRun,
  { jobs, work, end }: Replay,
  effort: Effort,
  complain: (message: string) => void,
): Verdicts {
  const rows = onTime.concat(late);
  const inUnits = (weight: number): number => Number(formatAmount(weight, jobs.weightScale));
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
  limits: LimitsKept | undefined,
  effort: Effort,
  complain: (message: string) => void,
): Verdicts {
  const { jobs, work } = replay;
  const { count } = run.machine;
  const rows = run.onTime.concat(run.late);
  const leastOf = ({ onTimeWeight }: Best): number =>
    Number(formatAmount(sumOver(rows, work.weight) - onTimeWeight, jobs.weightScale));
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

import { quote } from '../model/diagnostics.ts';
import { formatAmount, formatPoint } from '../model/time.ts';
import type { Claims } from './check-figures.ts';
import type { Findings } from './findings.ts';
import type { Effort } from './optimum/best.ts';
import { findBest, fitsAlone } from './optimum/find-best.ts';
import type { MachineRun, Replay } from './replay.ts';
import { sumOver } from './workload.ts';

const MOST_NAMES = 5;

type Verdict = 'confirmed' | 'unconfirmed' | 'not-claimed';

/** Tests what the summary says is proved, by solving each machine again where that is cheap. */
export function checkOptimum(summary: Claims, replay: Replay, effort: Effort, findings: Findings): void {
  const names = replay.jobs.machines?.names.map(quote);
  const verdicts = replay.machines.map((run, index) => {
    const complain = (message: string): void =>
      findings.problem(`summary: ${names ? `for machine ${names[index]}, ` : ''}${message}`);
    return checkMachine(summary.machines?.[index] ?? summary, run, replay, effort, complain);
  });
  if (!findings.isClean) return;

  const report = (claim: string, of: 'bound' | 'finish'): void => {
    const open = verdicts.flatMap((verdict, index) => (verdict[of] === 'unconfirmed' ? [names?.[index]] : []));
    const more = open.length > MOST_NAMES ? ` and ${open.length - MOST_NAMES} more` : '';
    const where = names ? ` on ${open.slice(0, MOST_NAMES).join(', ')}${more}` : '';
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
  { onTime, late }: MachineRun,
  { jobs, work }: Replay,
  effort: Effort,
  complain: (message: string) => void,
): { bound: Verdict; finish: Verdict } {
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
  const finish = onTime.reduce((clock, row) => Math.max(clock, work.release[row]) + work.processing[row], 0);
  if (best.finish < finish) {
    const sooner = formatPoint(jobs.timeline.calendar.endOf(best.finish), jobs.timeline);
    complain(`finishIsMinimal is true, but as good a schedule finishes its on-time jobs at ${sooner}.`);
  }
  return { bound: 'confirmed', finish: 'confirmed' };
}

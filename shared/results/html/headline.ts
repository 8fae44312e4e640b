import { hasLimits } from '../../model/jobs.ts';
import type { Plan } from '../../planning/plan.ts';
import type { News } from '../news.ts';
import type { Figures, Summary } from '../summary.ts';
import { comparisonText, fateOf } from '../words/advice.ts';
import { changesText } from '../words/changes.ts';
import { counted, grouped, listed, number } from '../words/numbers.ts';
import { deadlineText, spanText, startText, workText } from '../words/times.ts';
import { tiles } from './markup.ts';

const WITHOUT_SCHEDULE: Partial<Record<Summary['status'], string>> = {
  invalid: '<h1>This file could not be read</h1><p>What to change is listed below.</p>',
  infeasible: '<h1>The required jobs cannot all be on time</h1><p>No schedule exists as the file stands.</p>',
  unknown: '<h1>No schedule was found in time</h1><p>One may still exist.</p>',
};

export function headlineWithoutSchedule({ status }: Summary): string {
  return WITHOUT_SCHEDULE[status] ?? '';
}

export function headline(summary: Summary & Figures, plan: Plan, news: readonly News[]): string {
  const { timeline, weight } = plan.jobs;
  const { totalProcessingTime: work, lateJobs, onTimeJobs, jobs } = summary;
  const fate = fateOf(plan);
  if (jobs === 0) return '<h1>The file has no jobs</h1><p>There is nothing to schedule.</p>';
  const title =
    lateJobs === 0
      ? 'Every job is on time'
      : `${number(lateJobs)} of ${counted(jobs, 'job')} ${lateJobs === 1 ? 'is' : 'are'} ${fate}`;
  const { onTimeFinish } = summary;
  const finish =
    typeof onTimeFinish === 'string' ? Date.parse(onTimeFinish) : Math.round(onTimeFinish * timeline.ticksPerUnit);
  const worked = (amount: number): string => workText(amount * timeline.workTicksPerUnit, timeline);
  const span = (amount: number): string => spanText(amount * timeline.ticksPerUnit, timeline);
  const figures: Parameters<typeof tiles>[0] = [
    ['On time', counted(onTimeJobs, 'job'), `${Math.floor((100 * onTimeJobs) / jobs)}% of ${number(jobs)}`],
    ['Total processing time', worked(work.all), `${worked(work.onTime)} on time, ${worked(work.late)} ${fate}`],
  ];
  if (weight) figures.push([`Weight ${fate}`, grouped(String(summary.lateWeight))]);
  if (onTimeJobs > 0) {
    // Easily overlooked, and then every date is too early.
    const isNonstop = timeline.zone && !plan.jobs.machines.some(({ hasShifts }) => hasShifts);
    const start = `Start: ${startText(timeline)}${isNonstop ? '; no shifts, so work never stops' : ''}`;
    figures.push(['On-time jobs end', deadlineText(finish, timeline), start]);
  }
  if (lateJobs > 0 && !plan.rejectsLateJobs) {
    const { maxLateness } = plan.jobs;
    const limit = maxLateness === undefined ? '' : `; the limit is ${spanText(maxLateness, timeline)}`;
    figures.push(['Longest delay', span(summary.maxLateness), `${span(summary.totalTardiness)} in all${limit}`]);
  }
  const [main, rest] = summary.changes ? changesText(summary.changes, news, fate) : [];
  const changes = main ? `<p><b>${main}</b> ${rest}</p>` : '';
  return `<h1>${title}</h1>${changes}<p>${comparisonText(summary, plan)}</p><p>${proof(summary, plan, fate)}</p>${tiles(figures)}`;
}

function proof(
  { status, lateWeight, lowerBound, finishIsMinimal }: Summary & Figures,
  plan: Plan,
  fate: string,
): string {
  const { weight, required, running, fixed, previous } = plan.jobs;
  if (status === 'feasible') {
    const measure = weight ? `${fate} weight` : `number of ${fate} jobs`;
    return `<b>Not proved optimal.</b> The search stopped early: the least possible ${measure} is between ${grouped(String(lowerBound))} and ${grouped(String(lateWeight))}. A higher timeLimit may close the gap.`;
  }
  const isLimited = hasLimits(plan.jobs) && !plan.rejectsLateJobs;
  const committed = [running && 'running', fixed && 'pinned', previous?.frozen?.includes(1) && 'frozen'].filter(
    Boolean,
  );
  const kept = [
    committed.length > 0 && `the ${listed(committed)} jobs in place`,
    required && 'the required jobs on time',
    isLimited && 'the limits on lateness',
  ].filter(Boolean);
  const rivals = kept.length > 0 ? `No schedule that keeps ${listed(kept)}` : 'No schedule';
  const finish = finishIsMinimal ? ', and none as good ends its on-time jobs sooner' : '';
  return `<b>Proved optimal.</b> ${rivals} has ${weight ? `less ${fate} weight` : `fewer ${fate} jobs`}${finish}.`;
}

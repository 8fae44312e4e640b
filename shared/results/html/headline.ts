import type { Plan } from '../../planning/plan.ts';
import type { Figures, Summary } from '../summary.ts';
import { counted, grouped, number, tiles } from './markup.ts';
import { deadlineText, pointText, withUnit } from './times.ts';

const WITHOUT_SCHEDULE: Partial<Record<Summary['status'], string>> = {
  invalid: '<h1>This file could not be read</h1><p>Fix what is listed below, then submit it again.</p>',
  infeasible: '<h1>The required jobs cannot all be on time</h1><p>No schedule exists as the file stands.</p>',
  unknown: '<h1>No schedule was found in time</h1><p>One may still exist.</p>',
};

export function headlineWithoutSchedule({ status }: Summary): string {
  return WITHOUT_SCHEDULE[status] ?? '';
}

export function headline(summary: Summary & Figures, plan: Plan): string {
  const { timeline, weight } = plan.jobs;
  const { totalProcessingTime: work, unit, lateJobs, onTimeJobs, jobs } = summary;
  const fate = plan.rejectsLateJobs ? 'rejected' : 'late';
  if (jobs === 0) return '<h1>The file has no jobs</h1><p>There is nothing to schedule.</p>';
  const title =
    lateJobs === 0
      ? 'Every job is on time'
      : `${number(lateJobs)} of ${counted(jobs, 'job')} ${lateJobs === 1 ? 'is' : 'are'} ${fate}`;
  const finish = plan.machines.reduce(
    (last, { end, schedule }) => Math.max(last, end[schedule.onTimeCount - 1] ?? last),
    timeline.start,
  );
  const figures: Parameters<typeof tiles>[0] = [
    ['On time', counted(onTimeJobs, 'job'), `${Math.floor((100 * onTimeJobs) / jobs)}% of ${number(jobs)}`],
    [
      'Total processing time',
      withUnit(work.all, unit),
      `${withUnit(work.onTime, unit)} on time, ${withUnit(work.late, unit)} ${fate}`,
    ],
  ];
  if (weight) figures.push([`Weight ${fate}`, grouped(String(summary.lateWeight))]);
  if (onTimeJobs > 0) {
    figures.push(['On-time jobs end', deadlineText(finish, timeline), `Start: ${pointText(timeline.start, timeline)}`]);
  }
  if (lateJobs > 0 && !plan.rejectsLateJobs) {
    figures.push([
      'Longest delay',
      withUnit(summary.maxLateness, unit),
      `${withUnit(summary.totalTardiness, unit)} in all`,
    ]);
  }
  return `<h1>${title}</h1><p>${proof(summary, plan, fate)}</p>${tiles(figures)}`;
}

function proof(
  { status, lateWeight, lowerBound, finishIsMinimal }: Summary & Figures,
  plan: Plan,
  fate: string,
): string {
  const { weight, required } = plan.jobs;
  if (status === 'feasible') {
    const measure = weight ? `${fate} weight` : `number of ${fate} jobs`;
    return `<b>Not proved optimal.</b> The search stopped early: the least possible ${measure} is between ${grouped(String(lowerBound))} and ${grouped(String(lateWeight))}. A higher timeLimit may close the gap.`;
  }
  const rivals = required ? 'No schedule that keeps the required jobs on time' : 'No schedule';
  const finish = finishIsMinimal
    ? 'and none as good ends its on-time jobs sooner'
    : 'though one as good might end its on-time jobs sooner';
  return `<b>Proved optimal.</b> ${rivals} has ${weight ? `less ${fate} weight` : `fewer ${fate} jobs`}, ${finish}.`;
}

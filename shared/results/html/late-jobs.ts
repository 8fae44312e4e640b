import { hasLimits } from '../../model/jobs.ts';
import { LATE_REASONS, type LateReason, type Plan, sizeOf } from '../../planning/plan.ts';
import type { Summary } from '../summary.ts';
import { type LatenessCell, latenessTable } from '../tables/lateness.ts';
import { fateOf, whereAllAre } from '../words/advice.ts';
import { number } from '../words/numbers.ts';
import { deadlineText, spanText, workText } from '../words/times.ts';
import { cellText, note, searchBox, section } from './markup.ts';
import type { Markup } from './markup-writer.ts';
import { presentColumns, type ResultColumn, resultTable } from './table.ts';
import { carriedColumns, equalShare, jobColumn } from './view.ts';

const ROWS_SHOWN = 100;
const REASONS: Record<LateReason, string> = {
  overdue: 'already overdue',
  too_long: 'late even alone',
  overload: 'overload',
};

export function lateJobsSection(summary: Summary, plan: Plan, worstFirst: number[]): Markup {
  const lateness = latenessTable(plan);
  if (lateness.rowCount === 0) return '';
  const affected = worstFirst.filter((index) => plan.machines[index].totals.lateJobs > 0).slice(0, ROWS_SHOWN);
  const share = equalShare(
    affected.map((index) => plan.machines[index].totals.lateJobs),
    ROWS_SHOWN,
  );
  let rows = 0;
  let hasOvertime = false;
  for (const index of affected) {
    const { lateJobs } = plan.machines[index];
    const shown = Math.min(share, sizeOf(lateJobs));
    rows += shown;
    for (let at = 0; at < shown; at++) hasOvertime ||= plan.lateJobs.overtime[lateJobs.from + at] > 0;
  }
  const fate = fateOf(plan);
  const cut = `Showing ${rows} of ${number(lateness.rowCount)}; ${whereAllAre(summary, 'lateness')}.`;
  return section(
    `${fate[0].toUpperCase()}${fate.slice(1)} jobs`,
    plan.rejectsLateJobs
      ? ''
      : `<p><b>The planned ends are safe to promise, all together.</b> ${howPromisesAreKept(plan)}</p>`,
    rows < lateness.rowCount ? note(cut) : '',
    searchBox('Search the late jobs', rows),
    resultTable('cards', columnsOf(plan, hasOvertime), lateness.blocks(affected, share)),
    note(remedies(plan, hasOvertime)),
  );
}

function howPromisesAreKept({ promises }: Plan): string {
  return promises
    ? 'A plan that is made against this one keeps each promised end.'
    : 'With <code>replan</code> and <code>keepPromises</code>, or in a <code>latest_date</code> column, tomorrow&rsquo;s plan will keep them.';
}

function remedies({ jobs, rejectsLateJobs }: Plan, hasOvertime: boolean): string {
  const others = rejectsLateJobs
    ? ''
    : `; other late jobs may then end later${hasLimits(jobs) ? ', even past their limits' : ''}`;
  const rushed = `&ldquo;If rushed alone&rdquo; is when a job could end if it, and no other, were moved up, with every on-time job still on time${others}. Two such dates may not hold together.`;
  return hasOvertime
    ? `${rushed} The overtime is the extra work before its due date that would put that one job on time.`
    : rushed;
}

function columnsOf(plan: Plan, hasOvertime: boolean): ResultColumn<LatenessCell>[] {
  const { jobs } = plan;
  const someRun = fateOf(plan) !== 'rejected';
  const { timeline, machines, machineOfRow, weight, release } = jobs;
  const numeric = timeline.zone === undefined;
  const point = (title: string, cell: LatenessCell): ResultColumn<LatenessCell> => ({
    title,
    numeric,
    cell,
    show: (ticks) => deadlineText(ticks, timeline),
  });
  return presentColumns<LatenessCell>([
    jobColumn(jobs),
    ...carriedColumns(jobs, 1),
    someRun && {
      title: 'Planned end',
      numeric,
      cell: 'end',
      show: (end) => (Number.isNaN(end) ? 'rejected' : `<b>${deadlineText(end, timeline)}</b>`),
    },
    someRun && {
      title: 'Late by',
      numeric: true,
      cell: 'tardiness',
      show: (tardiness) => (Number.isNaN(tardiness) ? '' : spanText(tardiness, timeline)),
    },
    plan.promises && jobs.promised && point('Promised', 'promised_end'),
    point('Due', 'due_date'),
    release && point('Released', 'release_date'),
    machineOfRow && { title: 'Machine', cell: 'machine', show: (machine) => cellText(machines[machine].name ?? '') },
    weight && { title: 'Weight', numeric: true, cell: 'weight', show: (scaled) => number(scaled / jobs.weightScale) },
    { title: 'Work', numeric: true, cell: 'processing_time', show: (work) => workText(work, timeline) },
    { title: 'Reason', cell: 'reason', show: (reason) => REASONS[LATE_REASONS[reason]] },
    point('If rushed alone', 'earliest_due_date'),
    hasOvertime && {
      title: 'Overtime to save it',
      numeric: true,
      cell: 'overtime',
      show: (overtime) => (overtime > 0 ? workText(overtime, timeline) : '&ndash;'),
    },
  ]);
}

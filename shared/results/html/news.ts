import type { JobList } from '../../model/jobs.ts';
import type { Plan } from '../../planning/plan.ts';
import { RESULT_FILES } from '../file-names.ts';
import { NEWS_TITLES, type News, offersOf } from '../news.ts';
import type { Summary } from '../summary.ts';
import { whereAllAre } from '../words/advice.ts';
import { number } from '../words/numbers.ts';
import { deadlineText, endText } from '../words/times.ts';
import { note, searchBox, section } from './markup.ts';
import type { Markup } from './markup-writer.ts';
import { table } from './table.ts';
import { carriedColumns, equalShare, jobColumn } from './view.ts';

const ROWS_SHOWN = 100;

/** The jobs whose customers should hear of the new plan. */
export function newsSection(
  { nowLateIsMinimal, changes }: Summary,
  { jobs, rejectsLateJobs }: Plan,
  news: readonly News[],
): Markup {
  if (news.length === 0) return '';
  const byKind = Object.keys(NEWS_TITLES).map((kind) => news.filter((each) => each.kind === kind));
  const share = equalShare(
    byKind.map(({ length }) => length),
    ROWS_SHOWN,
  );
  const about = jobCells(jobs);
  const shown = (point: number): string => endText(point, jobs.timeline);
  const rows = byKind
    .flatMap((each) => each.slice(0, share))
    .map(({ kind, row, was, end }) => {
      const title = kind === 'now_late' && Number.isNaN(end) ? 'Now rejected' : NEWS_TITLES[kind];
      const due = jobs.asap?.[row] ? 'ASAP' : shown(jobs.due[row]);
      const change = kind === 'now_on_time' ? title : `<em>${title}</em>`;
      return [...about.map(({ show }) => show(row)), change, shown(was), `<b>${shown(end)}</b>`, due];
    });
  const numeric = jobs.timeline.zone === undefined;
  const points = ['End before', 'End now', 'Due'].map((title) => ({ title, numeric }));
  const fewest = nowLateIsMinimal
    ? `No schedule as good turns fewer jobs ${rejectsLateJobs ? 'away' : 'late'}.`
    : 'The search ended before it could prove that no fewer jobs need turn late.';
  return section(
    'What changed',
    rows.length < news.length
      ? note(`Showing ${rows.length} of ${number(news.length)}; ${RESULT_FILES.changes} lists them all.`)
      : '',
    searchBox('Search the changes', rows.length),
    table([...about, { title: 'Change', whole: true }, ...points], rows),
    changes?.now_late ? note(fewest) : '',
  );
}

export function offersSection(summary: Summary, plan: Plan): Markup {
  const offers = offersOf(plan);
  if (offers.length === 0) return '';
  const { timeline } = plan.jobs;
  const about = jobCells(plan.jobs);
  const rows = offers
    .slice(0, ROWS_SHOWN)
    .map(({ row, end }) => [...about.map(({ show }) => show(row)), `<b>${deadlineText(end, timeline)}</b>`]);
  return section(
    'Dates to offer',
    rows.length < offers.length
      ? note(`Showing ${rows.length} of ${number(offers.length)}; ${whereAllAre(summary, 'schedule')}.`)
      : '',
    table([...about, { title: 'Can end', numeric: timeline.zone === undefined }], rows),
    note(
      'These ASAP jobs can end then, all together, without making another job late. Once a date is agreed, write it as the due date.',
    ),
  );
}

function jobCells(jobs: JobList): ReturnType<typeof carriedColumns> {
  return [jobColumn(jobs), ...carriedColumns(jobs, 1)];
}

import { commitmentOf } from '../../model/jobs.ts';
import { type Plan, sizeOf } from '../../planning/plan.ts';
import type { Summary } from '../summary.ts';
import { type ScheduleCell, scheduleTable } from '../tables/schedule.ts';
import { whereAllAre } from '../words/advice.ts';
import { counted, number } from '../words/numbers.ts';
import { deadlineText, pointText, spanText, workText } from '../words/times.ts';
import { note, searchBox, section, text } from './markup.ts';
import type { Markup } from './markup-writer.ts';
import { presentColumns, type ResultColumn, resultTable } from './table.ts';
import { carriedColumns, equalShare, jobColumn } from './view.ts';

const ROWS_SHOWN = 500;
const MACHINES_SHOWN = 50;
/** A shorter list shares its sheet of paper with the next. */
const ROWS_FOR_OWN_PAGE = 10;

/** What to hand to each machine's operator. In a long plan, its beginning. */
export function runListsSection(summary: Summary, plan: Plan): Markup {
  const schedule = scheduleTable(plan);
  if (schedule.rowCount === 0) return '';
  const runs = runsOf(plan);
  const share = equalShare(
    runs.map(({ count }) => count),
    ROWS_SHOWN,
  );
  const columns = columnsOf(plan);
  let shown = 0;
  const lists = runs.map(({ machine, title, from, count }) => {
    const rows = Math.min(share, count);
    shown += rows;
    const size = rows < count ? `the first ${rows} of ${counted(count, 'job')}` : counted(count, 'job');
    const kind = rows >= ROWS_FOR_OWN_PAGE ? 'run own-page' : 'run';
    const list = resultTable('compact', columns, schedule.blocks([machine], rows, from));
    return [`<div class="${kind}"><h3>${title} <span>${size}</span></h3>`, list, '</div>'];
  });
  const cut = `Showing ${shown} of ${counted(schedule.rowCount, 'job')}; ${whereAllAre(summary, 'schedule')}.`;
  return section(
    'Run lists',
    shown < schedule.rowCount ? note(cut) : '',
    searchBox('Search the run lists', shown),
    lists,
  );
}

/** A pool has a list for each of its machines. */
function runsOf({ machines }: Plan): { machine: number; title: string; from: number; count: number }[] {
  const runs: ReturnType<typeof runsOf> = [];
  for (const [machine, own] of machines.entries()) {
    if (runs.length >= MACHINES_SHOWN) break;
    const name = text(own.machine.name ?? '');
    for (const [index, sequence] of own.sequences.entries()) {
      const title = own.machine.count > 1 ? `${name || 'Machine'} no. ${index + 1}` : name;
      const count = sizeOf(sequence);
      if (count > 0) runs.push({ machine, title, from: sequence.from - own.operations.from, count });
    }
  }
  return runs.slice(0, MACHINES_SHOWN);
}

function columnsOf({ jobs }: Plan): ResultColumn<ScheduleCell>[] {
  const { timeline } = jobs;
  const numeric = timeline.zone === undefined;
  return presentColumns<ScheduleCell>([
    { title: 'No.', numeric: true, cell: 'position', show: number },
    jobColumn(jobs),
    (jobs.running || jobs.fixed || jobs.asap || jobs.previous?.frozen) && {
      title: 'State',
      cell: 'id',
      show: (row) => commitmentOf(jobs, row) ?? (jobs.asap?.[row] ? 'ASAP' : ''),
    },
    ...carriedColumns(jobs, 2),
    { title: 'Start', numeric, whole: true, cell: 'start', show: (start) => pointText(start, timeline) },
    { title: 'End', numeric, whole: true, cell: 'end', show: (end) => deadlineText(end, timeline) },
    { title: 'Work', numeric: true, wide: true, cell: 'processing_time', show: (work) => workText(work, timeline) },
    {
      title: 'Due',
      numeric,
      whole: true,
      wide: true,
      cell: 'due_date',
      show: (due) => (Number.isNaN(due) ? '' : deadlineText(due, timeline)),
    },
    {
      title: 'Late by',
      numeric: true,
      cell: 'lateness',
      show: (lateness) => (lateness > 0 ? `<em>${spanText(lateness, timeline)}</em>` : ''),
    },
  ]);
}

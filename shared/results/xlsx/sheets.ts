import { carriedCells, idOf, type JobList } from '../../model/jobs.ts';
import { LIMITS } from '../../model/size-limits.ts';
import type { Plan } from '../../planning/plan.ts';
import type { Figures, Summary } from '../summary.ts';
import { changesTable } from '../tables/changes.ts';
import { latenessTable } from '../tables/lateness.ts';
import { scheduleTable } from '../tables/schedule.ts';
import type { Column, ResultTable } from '../tables/table.ts';
import { tradeoffTable } from '../tables/tradeoff.ts';
import { EMPTY_CELL, numberCell, pointCell, type Sheet, textCell } from './sheet.ts';

const TEXT_WIDTH = 18;
/** Room beside a header for its filter button. */
const BUTTON_WIDTH = 4;

export function sheetsOf(summary: Summary & Figures, plan: Plan): Sheet[] {
  const changes = changesTable(plan);
  const tradeoff = tradeoffTable(plan);
  return [
    tableSheet('Schedule', scheduleTable(plan), plan.jobs),
    tableSheet(plan.rejectsLateJobs ? 'Rejected jobs' : 'Late jobs', latenessTable(plan), plan.jobs),
    ...(changes ? [tableSheet('Changes', changes, plan.jobs)] : []),
    ...(tradeoff ? [tableSheet('Trade-off', tradeoff, plan.jobs)] : []),
    summarySheet(summary, plan.jobs),
  ];
}

function tableSheet(name: string, table: ResultTable, jobs: JobList): Sheet {
  const { columns } = table;
  const { unit, zone } = jobs.timeline;
  const kinds = table.header.map((_, at) => columns[at]?.kind ?? 'carried');
  const header = table.header.map((title, at) =>
    unit && ['work', 'span'].includes(kinds[at]) ? `${title} (${unit})` : title,
  );
  const isWide = (at: number): boolean =>
    ['id', 'changedId', 'machine', 'carried'].includes(kinds[at]) || (kinds[at] === 'point' && !!zone);
  const writers = columns.map((column) => cellWriter(column, jobs));
  return {
    name,
    header,
    widths: header.map((title, at) => Math.max(isWide(at) ? TEXT_WIDTH : 0, Math.min(title.length, 40) + BUTTON_WIDTH)),
    isFiltered: true,
    *rows(): Generator<string[]> {
      let room: number = LIMITS.sheetRows;
      for (const { count, cells } of table.blocks()) {
        const values = columns.map((column) => cells[column.name]);
        yield Array.from({ length: Math.min(count, room) }, (_, at) =>
          values.map((column, index) => (Number.isNaN(column[at]) ? EMPTY_CELL : writers[index](column[at]))).join(''),
        );
        room -= count;
        if (room <= 0) return;
      }
    },
  };
}

function cellWriter({ kind, words = [] }: Column, jobs: JobList): (value: number) => string {
  const { timeline } = jobs;
  const divisors = { count: 1, work: timeline.workTicksPerUnit, span: timeline.ticksPerUnit, weight: jobs.weightScale };
  switch (kind) {
    case 'point':
      return (point) => pointCell(point, timeline);
    case 'id':
    case 'changedId':
      return (row) => textCell(idOf(jobs, row));
    case 'carried':
      return (row) =>
        carriedCells(jobs, row)
          .map((cell) => (cell === '' ? EMPTY_CELL : textCell(cell)))
          .join('');
    case 'machine':
      return (machine) => textCell(jobs.machines[machine].name ?? '');
    case 'word':
      return (index) => textCell(words[index]);
    default:
      return (ticks) => numberCell(ticks / divisors[kind]);
  }
}

function summarySheet(summary: Summary & Figures, { timeline, weight }: JobList): Sheet {
  const { totalProcessingTime: work, comparison, onTimeFinish, unit } = summary;
  const inUnit = unit ? ` (${unit})` : '';
  const facts: [string, string | number | undefined][] = [
    ['File', summary.source.key],
    ['Status', summary.status],
    ['Jobs', summary.jobs],
    ['On-time jobs', summary.onTimeJobs],
    ['Late jobs', summary.lateJobs],
    ['Jobs that are now late', summary.changes?.now_late],
    ['Jobs that are now on time', summary.changes?.now_on_time],
    ['Late jobs in file order', comparison?.fileOrder.lateJobs],
    ['Late jobs in due-date order', comparison?.dueDateOrder.lateJobs],
    ['Late weight', weight && summary.lateWeight],
    [`No schedule has ${weight ? 'less late weight' : 'fewer late jobs'} than`, summary.lowerBound],
    [`Processing time of on-time jobs${inUnit}`, work.onTime],
    [`Processing time of all jobs${inUnit}`, work.all],
    [`Greatest lateness${inUnit}`, summary.maxLateness],
    [`Total tardiness${inUnit}`, summary.totalTardiness],
    ['Time zone', timeline.zone?.name],
  ];
  const cellOf = (value: string | number): string => (typeof value === 'string' ? textCell(value) : numberCell(value));
  const rows = [
    ...facts.flatMap(([label, value]) => (value === undefined ? [] : textCell(label) + cellOf(value))),
    textCell('Start') + pointCell(timeline.start, timeline),
    textCell('On-time jobs end') +
      (typeof onTimeFinish === 'string' ? pointCell(Date.parse(onTimeFinish), timeline) : cellOf(onTimeFinish)),
    ...Object.entries({ Question: summary.questions ?? [], Warning: summary.warnings }).flatMap(([kind, remarks]) =>
      remarks.map(({ line, message }) => textCell(line ? `${kind}, line ${line}` : kind) + textCell(message)),
    ),
  ];
  return { name: 'Summary', header: ['Figure', 'Value'], widths: [42, 24], rows: () => [rows] };
}

import { idOf, type JobList } from '../../model/jobs.ts';
import { CELL_BREAK, decode } from '../../model/text-column.ts';
import { type LateReason, lateReason, type MachinePlan, type Plan } from '../../planning/plan.ts';
import { type Column, note, number, section, table, text } from './markup.ts';
import { deadlineText, pointText, withUnit, workText } from './times.ts';

interface LateJob {
  readonly machine: MachinePlan;
  readonly position: number;
  readonly row: number;
}

interface LateColumn extends Column {
  cell(job: LateJob): string;
}

const ROWS_SHOWN = 100;
const REASONS: Record<LateReason, string> = {
  overdue: 'Already overdue',
  too_long: 'Late even alone',
  overload: 'Overload',
};

export function lateJobsSection(plan: Plan, machines: MachinePlan[], lateCount: number): string {
  if (lateCount === 0) return '';
  const shown = firstLateJobs(machines);
  const columns = columnsOf(plan);
  const order = plan.jobs.release ? ' and in the same order' : '';
  const cut = `Showing ${shown.length} of ${number(lateCount)}; lateness.csv lists them all.`;
  return section(
    plan.rejectsLateJobs ? 'Rejected jobs' : 'Late jobs',
    note(
      `The date to offer is the earliest at which that one job could end with every on-time job still on time${order}. It holds for one job at a time. ${shown.length < lateCount ? cut : ''}`,
    ),
    table(
      columns,
      shown.map((job) => columns.map((column) => column.cell(job))),
    ),
  );
}

/** Each machine's earliest, in equal shares so that one machine cannot crowd out the rest. */
function firstLateJobs(machines: MachinePlan[]): LateJob[] {
  const lateOn = ({ rows, schedule }: MachinePlan): number => rows.length - schedule.onTimeCount;
  const affected = machines.filter((machine) => lateOn(machine) > 0).slice(0, ROWS_SHOWN);
  let share = ROWS_SHOWN;
  while (affected.reduce((sum, machine) => sum + Math.min(share, lateOn(machine)), 0) > ROWS_SHOWN) share--;
  return affected.flatMap((machine) =>
    Array.from({ length: Math.min(share, lateOn(machine)) }, (_, late) => {
      const position = machine.schedule.onTimeCount + late;
      return { machine, position, row: machine.rows[position] };
    }),
  );
}

function columnsOf({ jobs, rejectsLateJobs }: Plan): LateColumn[] {
  const { timeline, machines, carried, weight, release } = jobs;
  const numeric = timeline.zone === undefined;
  const columns: (LateColumn | false | undefined)[] = [
    { title: 'Job', cell: ({ row }) => `<b>${text(idOf(jobs, row))}</b>` },
    carried && { title: text(carried.headers[0], 20), cell: ({ row }) => text(firstCarriedCell(carried, row)) },
    machines && { title: 'Machine', cell: ({ machine }) => text(machine.name ?? '') },
    weight && { title: 'Weight', numeric: true, cell: ({ row }) => number(weight[row] / jobs.weightScale) },
    { title: 'Work', numeric: true, cell: ({ row }) => workText(jobs.processing[row], timeline) },
    release && { title: 'Released', numeric, cell: ({ row }) => pointText(release[row], timeline) },
    { title: 'Due', numeric, cell: ({ row }) => deadlineText(jobs.due[row], timeline) },
    !rejectsLateJobs && {
      title: 'Late by',
      numeric: true,
      cell: ({ machine: { end, due }, position }) =>
        withUnit((end[position] - due[position]) / timeline.ticksPerUnit, timeline.unit),
    },
    { title: 'Reason', cell: ({ machine, position }) => REASONS[lateReason(jobs, machine, position)] },
    {
      title: 'Date to offer',
      numeric,
      cell: ({ machine: { offers, schedule }, position }) =>
        `<b>${deadlineText(offers[position - schedule.onTimeCount], timeline)}</b>`,
    },
  ];
  return columns.filter((column) => typeof column === 'object');
}

/** Usually the customer or the part, which says more than an order number. */
function firstCarriedCell({ cells }: NonNullable<JobList['carried']>, row: number): string {
  const from = cells.offsets[row];
  return decode(cells.bytes, from, cells.bytes.indexOf(CELL_BREAK, from));
}

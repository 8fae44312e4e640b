import { idOf } from '../../model/jobs.ts';
import type { MachinePlan, Plan } from '../../planning/plan.ts';
import { type Axis, roundStep, timeAxis } from './axis.ts';
import { chart, figure, legend } from './chart.ts';
import { closedPeriods } from './closed-time.ts';
import { counted, note, number, section, text } from './markup.ts';
import { deadlineText, pointText } from './times.ts';

/** One job, or consecutive jobs that are all on time or all late. `to` is exclusive. */
interface Bar {
  readonly from: number;
  readonly to: number;
  readonly firstDue: number;
  readonly lastDue: number;
}

const MOST_SINGLE_BARS = 120;
const GROUPED_BARS = 30;
const MOST_CLOSED_PERIODS = 150;
const ROW_HEIGHT = 14;
/** How far past the last job the axis may go to take in due dates, as a share of the schedule's length. */
const MARGIN_FOR_DUE_DATES = 0.5;

export function ganttSection(plan: Plan, machines: MachinePlan[]): string {
  const { timeline, release, required } = plan.jobs;
  const running = machines.filter((machine) => runningCount(plan, machine) > 0);
  if (running.length === 0) return '';
  const isGrouped = running.reduce((sum, machine) => sum + runningCount(plan, machine), 0) > MOST_SINGLE_BARS;
  const barsEach = isGrouped ? Math.max(4, GROUPED_BARS / running.length) : MOST_SINGLE_BARS;
  const bars = running.map((machine) => barsOf(plan, machine, barsEach));

  const finish = Math.max(...running.map((machine) => machine.end[runningCount(plan, machine) - 1]));
  const reach = finish + (finish - timeline.start) * MARGIN_FOR_DUE_DATES;
  const to = Math.max(finish, ...bars.flat().map(({ lastDue }) => (lastDue <= reach ? lastDue : finish)));
  const axis = timeAxis(to, timeline, 10);
  const closed = timeline.hasShifts ? closedPeriods(timeline, to, MOST_CLOSED_PERIODS) : [];

  const figures = running.map((machine, index) => {
    const height = bars[index].length * ROW_HEIGHT;
    const shade = (closed ?? []).map(([from, until]) => box('closed', axis, from, until, 0, height)).join('');
    const rows = bars[index].map((bar, row) => barShape(plan, machine, bar, axis, row * ROW_HEIGHT));
    const marks = bars[index].map((bar, row) => dateMarks(plan, machine, bar, axis, to, row * ROW_HEIGHT));
    const drawing = chart('Gantt chart', axis, height, rows.join('') + shade + marks.join(''));
    const caption = `${number(machine.schedule.onTimeCount)} of ${counted(machine.rows.length, 'job')} on time`;
    return figure(text(machine.name ?? ''), caption, drawing);
  });
  const remarks = [
    isGrouped && 'Too many jobs to draw singly: each bar is a run of consecutive jobs, labelled by position.',
    plan.rejectsLateJobs && 'Rejected jobs never run, so they are not drawn.',
    closed === undefined && 'Closed time is counted, but too fine to draw.',
    required && !isGrouped && 'A star marks a required job.',
  ];
  return section(
    'Schedule',
    note(remarks.filter(Boolean).join(' ')),
    legend({
      onTime: 'On time',
      late: !plan.rejectsLateJobs && 'Late',
      due: !isGrouped && 'Due date',
      range: isGrouped && 'Range of due dates',
      release: release && !isGrouped && 'Release date',
      closed: Boolean(closed?.length) && 'Closed',
    }),
    `<div class="gantt">${figures.join('')}</div>`,
  );
}

function runningCount({ rejectsLateJobs }: Plan, { schedule, rows }: MachinePlan): number {
  return rejectsLateJobs ? schedule.onTimeCount : rows.length;
}

function barsOf(plan: Plan, machine: MachinePlan, most: number): Bar[] {
  const { due, schedule } = machine;
  const { onTimeCount } = schedule;
  const count = runningCount(plan, machine);
  const isInDueOrder = plan.jobs.release === undefined;
  const size = roundStep(Math.ceil(count / most));
  const bars: Bar[] = [];
  for (let from = 0, to = 0; from < count; from = to) {
    to = Math.min(from + size, from < onTimeCount ? onTimeCount : count);
    bars.push(isInDueOrder ? { from, to, firstDue: due[from], lastDue: due[to - 1] } : barOf(due, from, to));
  }
  return bars;
}

function barOf(due: Float64Array, from: number, to: number): Bar {
  let firstDue = due[from];
  let lastDue = firstDue;
  for (let position = from + 1; position < to; position++) {
    if (due[position] < firstDue) firstDue = due[position];
    if (due[position] > lastDue) lastDue = due[position];
  }
  return { from, to, firstDue, lastDue };
}

function barShape({ jobs }: Plan, machine: MachinePlan, { from, to }: Bar, axis: Axis, y: number): string {
  const { timeline } = jobs;
  const [start, end, row] = [machine.start[from], machine.end[to - 1], machine.rows[from]];
  const isSingle = to - from === 1;
  const name = isSingle ? idOf(jobs, row) : `${number(from + 1)}–${number(to)}`;
  const label = isSingle ? `${jobs.required?.[row] ? '★ ' : ''}${text(shortened(name))}` : `from ${number(from + 1)}`;
  const due = isSingle ? `; due ${deadlineText(machine.due[from], timeline)}` : '';
  const tip = `${text(name)}: ${pointText(start, timeline)} to ${deadlineText(end, timeline)}${due}`;
  const kind = from < machine.schedule.onTimeCount ? 'on-time' : 'late';
  return `<g class="${kind}-row"><title>${tip}</title><text x="-8" y="${y + 11}">${label}</text>${box(kind, axis, start, end, y + 2, ROW_HEIGHT - 4)}</g>`;
}

/** Keeps the end, where the ids of one file usually differ. */
function shortened(id: string): string {
  const characters = [...id];
  return characters.length > 12 ? `${characters.slice(0, 5).join('')}…${characters.slice(-6).join('')}` : id;
}

/** The due date, joined to the bar by a line whose length is the slack or the delay. */
function dateMarks({ jobs }: Plan, machine: MachinePlan, bar: Bar, axis: Axis, axisEnd: number, y: number): string {
  const middle = y + ROW_HEIGHT / 2;
  const line = (kind: string, from: number, to: number, reach = 0): string =>
    `<line class="${kind}" x1="${axis.at(from)}%" x2="${axis.at(to)}%" y1="${middle - reach}" y2="${middle + reach}"/>`;
  const isLate = bar.from >= machine.schedule.onTimeCount;
  const release = bar.to - bar.from === 1 ? jobs.release?.[machine.rows[bar.from]] : undefined;
  return [
    line(isLate ? 'delay' : 'slack', machine.end[bar.to - 1], bar.firstDue),
    release === undefined ? '' : line('release', release, release, 5),
    bar.firstDue > axisEnd ? '' : line(bar.to - bar.from === 1 ? 'due' : 'range', bar.firstDue, bar.lastDue),
  ].join('');
}

function box(kind: string, axis: Axis, from: number, to: number, y: number, height: number): string {
  const width = Math.max(0.1, axis.at(to) - axis.at(from)).toFixed(2);
  return `<rect class="${kind}" x="${axis.at(from)}%" width="${width}%" y="${y}" height="${height}"/>`;
}

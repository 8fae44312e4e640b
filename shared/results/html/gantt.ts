import { idOf } from '../../model/jobs.ts';
import { type MachinePlan, type Operations, type Plan, sizeOf } from '../../planning/plan.ts';
import { counted, number } from '../words/numbers.ts';
import { deadlineText, pointText } from '../words/times.ts';
import { type Axis, roundStep, timeAxis } from './axis.ts';
import { chart, figure, legend } from './chart.ts';
import { closedPeriods } from './closed-time.ts';
import { note, section, text } from './markup.ts';
import type { Markup, MarkupWriter } from './markup-writer.ts';
import { machineName } from './view.ts';

/** One operation, or consecutive ones of one machine. `to` is exclusive. */
interface Bar {
  readonly from: number;
  readonly to: number;
  /** In a pool, the machine's number and a colon. */
  readonly prefix: string;
  /** The first operation of its machine. */
  readonly first: number;
  readonly end: number;
  readonly firstDue: number;
  readonly lastDue: number;
  readonly lateJobs: number;
  /** The late jobs' share of the work. */
  readonly lateShare: number;
}

const MAX_SINGLE_BARS = 120;
const GROUPED_BARS = 30;
const MAX_MACHINES_OF_A_POOL = 20;
const MAX_CLOSED_PERIODS = 150;
const LONGEST_LABEL = 12;
const ROW_HEIGHT = 14;
/** How far past the last job the axis may go to take in due dates, as a share of the schedule's length. */
const MARGIN_FOR_DUE_DATES = 0.5;

export function ganttSection(plan: Plan, machines: MachinePlan[]): Markup {
  const { timeline, release, required } = plan.jobs;
  const running = machines.filter((machine) => sizeOf(machine.operations) > 0);
  if (running.length === 0) return '';
  const isGrouped = running.reduce((sum, machine) => sum + sizeOf(machine.operations), 0) > MAX_SINGLE_BARS;
  const barsEach = isGrouped ? Math.max(4, GROUPED_BARS / running.length) : MAX_SINGLE_BARS;
  const bars = running.map((machine) => barsOf(plan, machine, barsEach));

  const latest = (pointOf: (bar: Bar) => number): number =>
    Math.max(...bars.map((own) => own.reduce((most, bar) => Math.max(most, pointOf(bar)), Number.NEGATIVE_INFINITY)));
  const finish = latest(({ end }) => end);
  const start = Math.min(...running.map(({ machine }) => machine.start));
  const reach = finish + (finish - start) * MARGIN_FOR_DUE_DATES;
  const to = latest(({ lastDue }) => (lastDue > finish && lastDue <= reach ? lastDue : finish));
  const axis = timeAxis(to, { ...timeline, start }, 10);
  const closed = running.map(({ machine }) =>
    machine.hasShifts ? closedPeriods(machine, to, MAX_CLOSED_PERIODS) : [],
  );

  const figures = running.map((machine, index) => {
    const height = bars[index].length * ROW_HEIGHT;
    const drawing = chart('Gantt chart', axis, height, (out) => {
      const own = bars[index];
      for (let row = 0; row < own.length; row++) writeBar(out, plan, own[row], axis, row * ROW_HEIGHT);
      for (const [from, until] of closed[index] ?? []) writeBox(out, 'closed', axis, from, until, 0, height);
      for (let row = 0; row < own.length; row++) writeDates(out, plan, own[row], axis, to, row * ROW_HEIGHT);
    });
    const { jobs, lateJobs } = machine.totals;
    const caption = `${number(jobs - lateJobs)} of ${counted(jobs, 'job')} on time`;
    return figure(machineName(machine), caption, drawing);
  });
  const remarks = [
    isGrouped &&
      'Too many jobs to draw singly: each bar is a run of consecutive jobs, labelled by position. Its hatched part is the late jobs&rsquo; share of the work.',
    running.some(({ machine }) => machine.count > 1) &&
      `In a pool, a label begins with the machine&rsquo;s number; the first ${MAX_MACHINES_OF_A_POOL} are drawn.`,
    plan.rejectsLateJobs && 'Rejected jobs never run, so they are not drawn.',
    closed.includes(undefined) && 'Closed time is counted, but too fine to draw.',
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
      closed: closed.some((periods) => periods?.length) && 'Closed',
    }),
    ['<div class="gantt">', figures, '</div>'],
  );
}

function barsOf(plan: Plan, { machine, operations, sequences }: MachinePlan, max: number): Bar[] {
  const size = roundStep(Math.ceil(sizeOf(operations) / max));
  const bars: Bar[] = [];
  for (const [index, sequence] of sequences.slice(0, MAX_MACHINES_OF_A_POOL).entries()) {
    const prefix = machine.count > 1 ? `${index + 1}: ` : '';
    for (let from = sequence.from; from < sequence.to; from += size)
      bars.push(barOf(plan.operations, prefix, sequence.from, from, Math.min(from + size, sequence.to)));
  }
  return bars;
}

function barOf(operations: Operations, prefix: string, first: number, from: number, to: number): Bar {
  const { end, work: lengths, jobEnd, jobDue: due } = operations;
  let firstDue = due[from];
  let lastDue = firstDue;
  let lateJobs = 0;
  let lateWork = 0;
  let work = 0;
  for (let operation = from; operation < to; operation++) {
    if (due[operation] < firstDue) firstDue = due[operation];
    if (due[operation] > lastDue) lastDue = due[operation];
    work += lengths[operation];
    if (jobEnd[operation] <= due[operation]) continue;
    lateJobs++;
    lateWork += lengths[operation];
  }
  return {
    prefix,
    first,
    from,
    to,
    end: end[to - 1],
    firstDue,
    lastDue,
    lateJobs,
    lateShare: work > 0 ? lateWork / work : lateJobs / (to - from),
  };
}

function writeBar(out: MarkupWriter, { jobs, operations }: Plan, bar: Bar, axis: Axis, y: number): void {
  const { from, to, first, end, lateShare } = bar;
  const { timeline } = jobs;
  const start = operations.start[from];
  const row = operations.job[from];
  const isSingle = to - from === 1;
  const name = isSingle ? idOf(jobs, row) : `${number(from - first + 1)}-${number(to - first)}`;
  const shown = text(name);
  const short = name.length > LONGEST_LABEL ? text(shortened(name)) : shown;
  const label = isSingle ? (jobs.required?.[row] ? `★ ${short}` : short) : `from ${number(from - first + 1)}`;
  out.put`<g class="${bar.lateJobs === to - from ? 'late' : 'on-time'}-row"><title>${shown}: ${pointText(start, timeline)} to ${deadlineText(end, timeline)}; `;
  if (isSingle) out.put`due ${deadlineText(bar.firstDue, timeline)}`;
  else out.put`${number(bar.lateJobs)} late`;
  out.put`</title><text x="-8" y="${y + 11}">${bar.prefix}${label}</text>`;
  const split = end - (end - start) * lateShare;
  if (lateShare < 1) writeBox(out, 'on-time', axis, start, split, y + 2, ROW_HEIGHT - 4);
  if (lateShare > 0) writeBox(out, 'late', axis, split, end, y + 2, ROW_HEIGHT - 4);
  out.put`</g>`;
}

/** Keeps the end, where the ids of one file usually differ. */
function shortened(id: string): string {
  const characters = [...id];
  return characters.length > LONGEST_LABEL ? `${characters.slice(0, 5).join('')}…${characters.slice(-6).join('')}` : id;
}

/** The due date, joined to the bar by a line whose length is the slack or the delay. */
function writeDates(
  out: MarkupWriter,
  { jobs, operations }: Plan,
  bar: Bar,
  axis: Axis,
  axisEnd: number,
  y: number,
): void {
  const middle = y + ROW_HEIGHT / 2;
  const size = bar.to - bar.from;
  const due = axis.at(bar.firstDue);
  writeLine(out, bar.lateJobs === size ? 'delay' : 'slack', axis.at(bar.end), due, middle, 0);
  if (size === 1 && jobs.release) {
    const release = axis.at(jobs.release[operations.job[bar.from]]);
    writeLine(out, 'release', release, release, middle, 5);
  }
  if (bar.firstDue <= axisEnd) writeLine(out, size === 1 ? 'due' : 'range', due, axis.at(bar.lastDue), middle, 0);
}

function writeLine(out: MarkupWriter, kind: string, from: string, to: string, y: number, reach: number): void {
  out.put`<line class="${kind}" x1="${from}%" x2="${to}%" y1="${y - reach}" y2="${y + reach}"/>`;
}

function writeBox(
  out: MarkupWriter,
  kind: string,
  axis: Axis,
  from: number,
  to: number,
  y: number,
  height: number,
): void {
  out.put`<rect class="${kind}" x="${axis.at(from)}%" width="${axis.between(from, to)}%" y="${y}" height="${height}"/>`;
}

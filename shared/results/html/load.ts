import type { MachinePlan, Plan } from '../../planning/plan.ts';
import { deadlineText, workText } from '../words/times.ts';
import { type Axis, numberAxis, timeAxis } from './axis.ts';
import { figure, legend, lineChart, panels } from './chart.ts';
import { note, section } from './markup.ts';
import type { Markup, MarkupWriter } from './markup-writer.ts';
import { machineName } from './view.ts';

/** The work due by a point, and the working time there is until then. Both are exact. */
export interface LoadSample {
  readonly point: number;
  readonly load: number;
  readonly capacity: number;
}

/** Equal stretches of time, with the work that is due in each and the last due date. */
interface Slices {
  readonly start: number;
  readonly width: number;
  readonly work: Float64Array;
  readonly lastDue: Float64Array;
}

const MAX_SLICES = 100;

export function loadSection(plan: Plan, machines: MachinePlan[]): Markup {
  const { timeline } = plan.jobs;
  const unit = timeline.unit ? `, in ${timeline.unit}` : '';
  return section(
    'Load against due dates',
    note(`Where more work is due than the machine has time for, some job must be late. Totals from the start${unit}.`),
    legend({ curve: 'Work due', capacity: 'Machine time', excess: 'Overload' }),
    panels(machines.map((machine) => loadFigure(plan, machine))),
  );
}

/** One sample a slice of time, at the slice's last due date. Once all work is done there can be no overload. */
export function sampleLoad({ jobs, operations, lateJobs, rejectsLateJobs }: Plan, own: MachinePlan): LoadSample[] {
  const { start, calendar, count } = own.machine;
  const rejected = rejectsLateJobs ? own.totals.lateWork : 0;
  const lastEnd = own.sequences.reduce(
    (last, { from, to }) => (to > from ? Math.max(last, operations.end[to - 1]) : last),
    start,
  );
  const allDone = rejected > 0 ? calendar.endOf(calendar.workAt(lastEnd) + Math.ceil(rejected / count)) : lastEnd;
  const span = Math.max(1, allDone - start);
  // Whole ticks, so that no due date falls on the wrong side of a boundary.
  const width = Math.ceil(span / MAX_SLICES);
  const work = new Float64Array(Math.ceil(span / width) + 1);
  const lastDue = new Float64Array(work.length).fill(Number.NEGATIVE_INFINITY);
  const slices = { start, width, work, lastDue };
  const { from, to } = own.operations;
  addToSlices(slices, operations.jobDue.subarray(from, to), operations.work.subarray(from, to));
  if (rejectsLateJobs) {
    const rows = lateJobs.job.subarray(own.lateJobs.from, own.lateJobs.to);
    const [due, processing] = [jobs.due, jobs.processing].map((column) =>
      Float64Array.from(rows, (row) => column[row]),
    );
    addToSlices(slices, due, processing);
  }
  const samples: LoadSample[] = [];
  for (let slice = 0, load = 0; slice < work.length; slice++) {
    load += work[slice];
    const point = Math.max(start, work[slice] > 0 ? lastDue[slice] : start + width * slice);
    samples.push({ point, load, capacity: count * calendar.workAt(point) });
  }
  return samples;
}

function addToSlices({ start, width, work, lastDue }: Slices, due: Float64Array, processing: Float64Array): void {
  const last = start + width * (work.length - 1);
  for (let at = 0; at < due.length; at++) {
    const point = due[at];
    if (point > last) continue;
    const slice = point <= start ? 0 : Math.ceil((point - start) / width) | 0;
    work[slice] += processing[at];
    if (point > lastDue[slice]) lastDue[slice] = point;
  }
}

function loadFigure(plan: Plan, machine: MachinePlan): Markup {
  const { timeline } = plan.jobs;
  const samples = sampleLoad(plan, machine);
  const last = samples[samples.length - 1];
  const x = timeAxis(last.point, { ...timeline, start: machine.machine.start }, 4);
  const y = numberAxis(0, Math.max(last.load, last.capacity), timeline.workTicksPerUnit, 5);
  const shapes: Markup = (out) => writeShapes(out, samples, x, y);
  const worst = samples.reduce((most, sample) => (excessOf(sample) > excessOf(most) ? sample : most));
  const caption =
    excessOf(worst) > 0
      ? `Overload of ${workText(excessOf(worst), timeline)} at ${deadlineText(worst.point, timeline)}`
      : machine.totals.lateJobs === 0
        ? 'No overload'
        : 'No overload at the dates drawn';
  return figure(machineName(machine), caption, lineChart('Work due and machine time', x, y, shapes));
}

function writeShapes(out: MarkupWriter, samples: LoadSample[], x: Axis, y: Axis): void {
  const points = samples.map(({ point }) => x.at(point));
  const limits = samples.map(({ capacity }) => y.at(capacity));
  const loads = samples.map(({ load }) => y.at(load));
  out.put`<polygon class="excess" points="`;
  for (let at = 0; at < samples.length; at++) {
    const { load, capacity } = samples[at];
    const before = at > 0 && samples[at - 1].load > capacity ? loads[at - 1] : limits[at];
    out.put` ${points[at]},${before} ${points[at]},${load > capacity ? loads[at] : limits[at]}`;
  }
  for (let at = samples.length - 1; at >= 0; at--) out.put` ${points[at]},${limits[at]}`;
  out.put`"/><polyline class="capacity" points="`;
  for (let at = 0; at < samples.length; at++) out.put` ${points[at]},${limits[at]}`;
  out.put`"/><path class="curve" d="M0 0`;
  for (let at = 0; at < samples.length; at++) out.put`H${points[at]}V${loads[at]}`;
  out.put`"/>`;
}

function excessOf({ load, capacity }: LoadSample): number {
  return load - capacity;
}

import type { JobList } from '../../model/jobs.ts';
import type { MachinePlan } from '../../planning/plan.ts';
import type { Summary } from '../summary.ts';
import { whereAllAre } from '../words/advice.ts';
import { counted } from '../words/numbers.ts';
import { workText } from '../words/times.ts';
import { numberAxis } from './axis.ts';
import { figure, lineChart, panels } from './chart.ts';
import { note, section } from './markup.ts';
import type { Markup } from './markup-writer.ts';
import { machineName } from './view.ts';

const MAX_POINTS = 100;

export function frontierSection(summary: Summary, machines: MachinePlan[], jobs: JobList): Markup {
  const { timeline } = jobs;
  const figures = machines.map((machine) => frontierFigure(machine, jobs));
  if (figures.every((drawn) => drawn === '')) return '';
  const unit = timeline.unit ? `, in ${timeline.unit},` : '';
  return section(
    'Least machine time for each number of on-time jobs',
    note(
      `The least processing time${unit} that delivers so many jobs on time; ${whereAllAre(summary, 'frontier', 'the jobs')}.`,
    ),
    panels(figures),
  );
}

function frontierFigure(machine: MachinePlan, { timeline, processing }: JobList): Markup {
  const { frontier } = machine;
  if (frontier === undefined || frontier.length === 0) return '';
  const stride = Math.ceil(frontier.length / MAX_POINTS);
  const points: { jobs: number; work: number }[] = [];
  let work = 0;
  for (let from = 0; from < frontier.length; from += stride) {
    const jobs = Math.min(from + stride, frontier.length);
    work += workOf(frontier, processing, from, jobs);
    points.push({ jobs, work });
  }
  const x = numberAxis(0, frontier.length, 1, 5);
  const y = numberAxis(0, work, timeline.workTicksPerUnit, 5);
  const curve: Markup = (out) => {
    out.put`<polyline class="curve" points="0,0`;
    for (let index = 0; index < points.length; index++)
      out.put` ${x.at(points[index].jobs)},${y.at(points[index].work)}`;
    out.put`"/>`;
  };
  const caption = `${counted(frontier.length, 'job')} on time in ${workText(work, timeline)}`;
  return figure(machineName(machine), caption, lineChart('Least processing time by number of jobs', x, y, curve));
}

function workOf(frontier: Uint32Array, processing: Float64Array, from: number, to: number): number {
  let work = 0;
  for (let rank = from; rank < to; rank++) work += processing[frontier[rank]];
  return work;
}

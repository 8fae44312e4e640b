import type { Plan } from '../../planning/plan.ts';
import { totalsOfRun } from '../../planning/totals.ts';
import { rowsOf } from '../tables/table.ts';
import { PROOF_STATUSES, type TradeoffCell, tradeoffTable } from '../tables/tradeoff.ts';
import { number } from '../words/numbers.ts';
import { limitText, spanText, spanUnit } from '../words/times.ts';
import { numberAxis } from './axis.ts';
import { figure, legend, lineChart } from './chart.ts';
import { compactTable, note, section } from './markup.ts';
import { cellsOf, machineName, presentColumns } from './view.ts';

type Point = Record<TradeoffCell, number>;

export function tradeoffSection(plan: Plan, machines: number[]): string {
  const tradeoff = tradeoffTable(plan);
  const figures = machines.map((machine) =>
    tradeoffFigure(plan, machine, tradeoff ? rowsOf(tradeoff.blocks([machine])) : []),
  );
  if (figures.every((drawn) => drawn === '')) return '';
  return section(
    'Fewer late jobs or shorter delays',
    note(
      'The longer a late job may wait, the fewer are late. Choose a row, and set <code>maxLateness</code> to its limit.',
    ),
    legend({ curve: 'The best for each limit', chosen: 'This plan' }),
    `<div class="panels">${figures.join('')}</div>`,
  );
}

function tradeoffFigure(plan: Plan, machine: number, points: Point[]): string {
  if (points.length === 0 || points[0].late_jobs === 0) return '';
  const { timeline, weight, weightScale } = plan.jobs;
  const own = plan.machines[machine];
  const chosen = { max_lateness: Math.max(0, totalsOfRun(own).maxLateness), late_weight: own.proof.lateWeight };
  const longest = Math.max(chosen.max_lateness, points[points.length - 1].max_lateness);
  const unit = spanUnit(longest, timeline);
  const x = numberAxis(0, longest, unit.ticks, 5);
  const y = numberAxis(0, Math.max(chosen.late_weight, points[0].late_weight), weightScale, 5);
  const dot = (kind: string, point: typeof chosen): string =>
    `<path class="${kind}" d="M${x.at(point.max_lateness)} ${y.at(point.late_weight)}h0"/>`;
  const steps = points.map(
    (point, index) => `${index ? 'H' : 'M'}${x.at(point.max_lateness)}${index ? 'V' : ' '}${y.at(point.late_weight)}`,
  );
  const shapes = `<path class="curve" d="${steps.join('')}H100"/>${points.map((point) => dot('dot', point)).join('')}${dot('chosen', chosen)}`;
  const caption = `${weight ? 'Late weight' : 'Late jobs'} by the longest delay${unit.name ? `, in ${unit.name}` : ''}`;

  const columns = presentColumns<Point>([
    { title: 'Limit', numeric: true, cell: (point) => limitText(point.max_lateness, timeline) },
    {
      title: 'Late jobs',
      numeric: true,
      cell: (point) =>
        number(point.late_jobs) + (PROOF_STATUSES[point.status] === 'optimal' ? '' : '<small>not proved least</small>'),
    },
    weight && { title: 'Late weight', numeric: true, cell: (point) => number(point.late_weight / weightScale) },
    { title: 'All delays', numeric: true, cell: (point) => spanText(point.total_tardiness, timeline) },
  ]);
  return figure(
    machineName(own),
    caption,
    lineChart(caption, x, y, shapes) + compactTable(columns, cellsOf(columns, points)),
  );
}

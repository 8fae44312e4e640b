import type { Plan } from '../../planning/plan.ts';
import { type ResultTable, rowsOf } from '../tables/table.ts';
import { PROOF_STATUSES, type TradeoffCell, tradeoffTable } from '../tables/tradeoff.ts';
import { number } from '../words/numbers.ts';
import { limitText, spanText, spanUnit } from '../words/times.ts';
import { numberAxis } from './axis.ts';
import { figure, legend, lineChart, panels } from './chart.ts';
import { note, section } from './markup.ts';
import type { Markup } from './markup-writer.ts';
import { table } from './table.ts';
import { machineName } from './view.ts';

export function tradeoffSection(plan: Plan, machines: number[]): Markup {
  const tradeoff = tradeoffTable(plan);
  if (tradeoff === undefined) return '';
  const figures = machines.map((machine) => tradeoffFigure(plan, machine, tradeoff));
  if (figures.every((drawn) => drawn === '')) return '';
  return section(
    'Fewer late jobs or shorter delays',
    note(
      'The longer a late job may wait, the fewer are late. Choose a row, and set <code>maxLateness</code> to its limit.',
    ),
    legend({ curve: 'The best for each limit', chosen: 'This plan' }),
    panels(figures),
  );
}

function tradeoffFigure(plan: Plan, machine: number, tradeoff: ResultTable<TradeoffCell>): Markup {
  const points = rowsOf(tradeoff.blocks([machine]));
  if (points.length === 0 || points[0].late_jobs === 0) return '';
  const { timeline, weight, weightScale } = plan.jobs;
  const own = plan.machines[machine];
  const chosen = {
    max_lateness: Math.max(0, own.totals.maxLateness),
    late_weight: plan.groups[own.group].proof.lateWeight,
  };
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

  const remark = (status: number): string =>
    PROOF_STATUSES[status] === 'optimal' ? '' : '<small>not proved least</small>';
  const rows = points.map((point) => [
    limitText(point.max_lateness, timeline),
    number(point.late_jobs) + remark(point.status),
    ...(weight ? [number(point.late_weight / weightScale)] : []),
    spanText(point.total_tardiness, timeline),
  ]);
  const titles = ['Limit', 'Late jobs', ...(weight ? ['Late weight'] : []), 'All delays'];
  const columns = titles.map((title) => ({ title, numeric: true }));
  return figure(machineName(own), caption, [lineChart(caption, x, y, shapes), table(columns, rows, 'compact')]);
}

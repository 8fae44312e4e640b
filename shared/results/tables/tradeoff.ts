import type { Plan } from '../../planning/plan.ts';
import { type Column, cellsNamed, type ResultTable, tableOf } from './table.ts';

export const PROOF_STATUSES = ['optimal', 'feasible'] as const;

const COLUMNS = [
  { name: 'max_lateness', kind: 'span' },
  { name: 'late_jobs', kind: 'count' },
  { name: 'late_weight', kind: 'weight' },
  { name: 'total_tardiness', kind: 'span' },
  { name: 'status', kind: 'word', words: PROOF_STATUSES },
  { name: 'machine', kind: 'machine' },
] as const satisfies Column[];

export type TradeoffCell = (typeof COLUMNS)[number]['name'];

const CELLS = cellsNamed(COLUMNS.map(({ name }) => name));

/** For each machine, what each limit on lateness costs. Only if it was asked for. */
export function tradeoffTable({ jobs, machines, tradeoff }: Plan): ResultTable<TradeoffCell> | undefined {
  if (tradeoff === undefined) return undefined;
  return tableOf(machines, {
    cells: CELLS,
    columns: jobs.machineOfRow ? COLUMNS : COLUMNS.slice(0, -1),
    rowCount: ({ group }) => tradeoff.points[group].length,
    fill(cells, machine, from, count): void {
      for (const [at, point] of tradeoff.points[machines[machine].group].slice(from, from + count).entries()) {
        cells.max_lateness[at] = point.maxLateness;
        cells.late_jobs[at] = point.lateJobs;
        cells.late_weight[at] = point.lateWeight;
        cells.total_tardiness[at] = point.tardiness;
        cells.status[at] = PROOF_STATUSES.indexOf(point.status);
      }
      cells.machine.fill(machine);
    },
  });
}

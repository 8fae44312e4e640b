import type { Plan } from '../../planning/plan.ts';
import { type Column, cellsNamed, type ResultTable, tableOf } from './table.ts';

const COLUMNS = [
  { name: 'jobs', kind: 'count' },
  { name: 'added_id', kind: 'id' },
  { name: 'total_processing_time', kind: 'work' },
  { name: 'machine', kind: 'machine' },
] as const satisfies Column[];

export type FrontierCell = (typeof COLUMNS)[number]['name'];

const CELLS = cellsNamed(COLUMNS.map(({ name }) => name));

/** Whether the theorem holds for every machine. */
export function hasFrontier({ machines }: Plan): boolean {
  return machines.every(({ frontier }) => frontier !== undefined);
}

/** For each machine, the least time for each number of on-time jobs. */
export function frontierTable(plan: Plan): ResultTable<FrontierCell> | undefined {
  if (!hasFrontier(plan)) return undefined;
  const { jobs, machines } = plan;
  /** This table is read from its start, so a block goes on from the total of the one before. */
  let totalSoFar = 0;
  return tableOf(machines, {
    cells: CELLS,
    columns: jobs.machineOfRow ? COLUMNS : COLUMNS.slice(0, -1),
    rowCount: ({ frontier }) => frontier?.length ?? 0,
    fill({ jobs: counts, added_id: ids, total_processing_time: totals, machine: names }, machine, from, count): void {
      const { frontier = new Uint32Array(0) } = machines[machine];
      let total = from === 0 ? 0 : totalSoFar;
      for (let at = 0; at < count; at++) {
        total += jobs.processing[frontier[from + at]];
        counts[at] = from + at + 1;
        ids[at] = frontier[from + at];
        totals[at] = total;
      }
      totalSoFar = total;
      names.fill(machine, 0, count);
    },
  });
}

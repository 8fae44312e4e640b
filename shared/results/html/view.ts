import type { JobList } from '../../model/jobs.ts';
import { carriedCells, idOf } from '../../model/jobs.ts';
import type { MachinePlan, Plan } from '../../planning/plan.ts';
import { cellText, text } from './markup.ts';
import type { ResultColumn } from './table.ts';

export function jobColumn(jobs: JobList): ResultColumn<'id'> {
  return { title: 'Job', cell: 'id', show: (row) => idMarkup(idOf(jobs, row)) };
}

/** A browser would break a short id such as A-002 at its hyphen. */
function idMarkup(id: string): string {
  return `${id.length <= 16 && id.includes('-') ? '<b class="whole">' : '<b>'}${cellText(id)}</b>`;
}

/** Usually the customer and the part, which say more than an order number. */
export function carriedColumns(jobs: JobList, most: number): ResultColumn<'id'>[] {
  return (jobs.carried?.headers ?? []).slice(0, most).map((header, index) => ({
    title: text(header, 20),
    wide: true,
    cell: 'id',
    show: (row) => cellText(carriedCells(jobs, row, index + 1)[index], 40),
  }));
}

/** The machines' indices, those with the most late weight first. */
export function worstFirst({ machines, groups }: Plan): number[] {
  const lateWeightOf = (machine: number): number => groups[machines[machine].group].proof.lateWeight;
  return [...machines.keys()].sort((a, b) => lateWeightOf(b) - lateWeightOf(a));
}

export function machineName({ machine }: MachinePlan): string {
  const pool = machine.count > 1 ? `${machine.count} machines` : '';
  return machine.name ? `${text(machine.name)}${pool && ` (${pool})`}` : pool;
}

/** The most rows that each may have, so that together they have no more than `room` and none crowds out the rest. */
export function equalShare(counts: number[], room: number): number {
  let left = room;
  for (const [done, count] of counts.toSorted((a, b) => a - b).entries()) {
    const share = Math.floor(left / (counts.length - done));
    if (count > share) return share;
    left -= count;
  }
  return room;
}

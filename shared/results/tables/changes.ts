import { CHANGES } from '../../model/previous.ts';
import type { Plan } from '../../planning/plan.ts';
import { type Column, cellsNamed, type ResultTable, tableOf } from './table.ts';

const COLUMNS = [
  { name: 'id', kind: 'changedId' },
  { name: 'change', kind: 'word', words: CHANGES },
  { name: 'previous_end', kind: 'point' },
  { name: 'end', kind: 'point' },
] as const satisfies Column[];

export type ChangeCell = (typeof COLUMNS)[number]['name'];

const CELLS = cellsNamed(COLUMNS.map(({ name }) => name));

/** The jobs that differ from the previous plan, if there is one. Its parts are the kinds of change. */
export function changesTable({ changes }: Plan): ResultTable<ChangeCell> | undefined {
  if (changes === undefined) return undefined;
  const { job, counts, previousEnd, end } = changes;
  return tableOf(counts, {
    cells: CELLS,
    columns: COLUMNS,
    rowCount: (count) => count,
    fill(cells, change, from, count): void {
      const first = counts.slice(0, change).reduce((total, each) => total + each, from);
      cells.id.set(job.subarray(first, first + count));
      cells.change.fill(change);
      cells.previous_end.set(previousEnd.subarray(first, first + count));
      cells.end.set(end.subarray(first, first + count));
    },
  });
}

import type { ColumnName } from '../../model/columns.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { looksLikeData } from '../formats/header.ts';
import { RANK, titleOf } from './claims.ts';
import { BRACKETS, LONGEST_TITLE } from './title.ts';
import { wordsOf } from './words.ts';

/** The cells that a name in the `columns` setting means: those spelt exactly so, or else nearly so. */
export function cellsNamed(name: string, cells: readonly string[]): number[] {
  const indices = [...cells.keys()];
  const exact = indices.filter((index) => cells[index].trim() === name.trim());
  if (exact.length > 0) return exact;
  const key = wordsOf(name).join('');
  const matches = (text: string): boolean => text.length <= LONGEST_TITLE && wordsOf(text).join('') === key;
  return indices.filter((index) => matches(cells[index]) || matches(cells[index].replace(BRACKETS, '')));
}

/** How many of the two things that every job needs these cells name, which tells a header from a title. */
export function headerScore(cells: readonly string[], chosen: Settings['columns'] = {}): number {
  // In a title such as "Total hours:, 45, Ship date:, 1 May", labels stand between values.
  const counts = (rank?: number): boolean =>
    rank !== undefined && (rank <= RANK.familiar || rank === RANK.loose || !looksLikeData(cells));
  const names = (column: ColumnName): boolean => {
    const name = chosen[column];
    if (name === undefined) return cells.some((cell) => counts(titleOf(cell).ranks[column]));
    return name !== null && cellsNamed(name, cells).length > 0;
  };
  return Number(names('processing_time') || names('time_per_piece')) + Number(names('due_date'));
}

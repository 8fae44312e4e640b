import type { ColumnName } from '../../model/columns.ts';
import { type DecimalMark, isDecimal, POWERS_OF_TEN, parseDecimal } from '../values/decimal.ts';
import { meansEmpty } from '../values/empty.ts';

/** A row's cell in a column, trimmed. Empty if there is no such column. */
export type CellOf = (name: ColumnName) => string;

const SHARE = /^(\d*[.,]?\d+)\s*(%?)$/;

export function isShare(text: string): boolean {
  return SHARE.test(text);
}

/** Whether a cell shows that its column's bare numbers are percentages. Without such a cell, 1 is 100%, as in Excel. */
export function showsPercentages(text: string): boolean {
  const [, number, sign] = SHARE.exec(text) ?? [];
  return number !== undefined && (sign === '%' || Number(number.replace(',', '.')) > 1);
}

/** From 0 to 1. Undefined for an empty cell, and NaN for one that cannot be read. */
export function shareInProgress(text: string, isPercent: boolean): number | undefined {
  if (meansEmpty(text)) return undefined;
  const share = Number(SHARE.exec(text)?.[1].replace(',', '.')) / (isPercent ? 100 : 1);
  return share <= 1 ? share : Number.NaN;
}

/** As `shareInProgress`. More than was ordered is all of it. `mark` decides only where the cells do not. */
export function shareOfPieces(done: string, quantity: string, mark: DecimalMark): number | undefined {
  if (meansEmpty(done)) return undefined;
  const [made, ordered] = [done, quantity].map((text) => numberIn(text, mark));
  if (made === 0) return 0;
  return made > 0 && ordered >= 0 ? Math.min(1, made / ordered) : Number.NaN;
}

function numberIn(text: string, usual: DecimalMark): number {
  const mark = [usual, '.', ','].find((each) => isDecimal(text, each as DecimalMark)) as DecimalMark | undefined;
  const decimal = mark && parseDecimal(text, mark, 'down');
  return decimal ? decimal.mantissa / POWERS_OF_TEN[decimal.decimals] : Number.NaN;
}

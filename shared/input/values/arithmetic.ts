import type { Settings } from '../../model/settings-schema.ts';
import { type Amounts, TIMED } from './amounts.ts';
import { POWERS_OF_TEN } from './decimal.ts';
import type { ValueColumn } from './value-column.ts';

// Row-by-row arithmetic on columns, exact in decimals. Each changes its target in place.

export function shareOneUnit(parts: readonly Amounts[], settings: Settings): boolean {
  const unit = parts[0].bareUnit(settings);
  return parts.every((part) => part.timedCount === 0 && (part.bareUnit(settings) === unit || !part.hasBareNumbers()));
}

export function refuseNegative(column: ValueColumn, what: string): void {
  const { values } = column;
  if (column.textCount === 0 && !column.hasPlainNegatives) return;
  for (let row = 0; row < values.length; row++) {
    if (values[row] < 0) column.error(row, 'negative_time', `${what} cannot be negative. Write 0 or more.`);
  }
}

/** From pieces in a unit of time to time a piece. */
export function invertRate(target: Amounts, settings: Settings): void {
  const perUnit = target.millisecondsOf(target.unit, settings);
  target.column.values.forEach((value, row) => {
    if (value > 0 && target.isBare(row)) target.setTimed(row, perUnit / target.valueAt(row));
    else if (value >= 0) target.column.error(row, 'bad_number', 'A rate must be a plain number above 0. Correct it.');
  });
}

export function multiply(target: Amounts, counts: Amounts, divisor: number): void {
  const { values } = target.column;
  const shift = POWERS_OF_TEN.indexOf(divisor);
  for (let row = 0; row < values.length; row++) {
    const product = values[row] * counts.column.values[row];
    if (Number.isNaN(product)) values[row] = product;
    else if (target.decimalsAt(row) === TIMED) values[row] = product / POWERS_OF_TEN[counts.decimalsAt(row)] / divisor;
    else if (shift >= 0) target.setDecimal(row, product, target.decimalsAt(row) + counts.decimalsAt(row) + shift);
    else target.setDecimal(row, product / divisor, target.decimalsAt(row) + counts.decimalsAt(row));
  }
}

/** Takes the other's value where the target has none. Both must be timed, or in one unit. */
export function fillFrom(target: Amounts, other: Amounts): void {
  const { values } = target.column;
  for (let row = 0; row < values.length; row++) {
    const value = other.column.values[row];
    if (!Number.isNaN(values[row]) || Number.isNaN(value)) continue;
    if (other.decimalsAt(row) === TIMED) target.setTimed(row, value);
    else target.setDecimal(row, value, other.decimalsAt(row));
  }
}

/** The other's empty cells add nothing. Both must be timed, or in one unit. */
export function add(target: Amounts, other: Amounts): void {
  const { values } = target.column;
  for (let row = 0; row < values.length; row++) {
    const addend = other.column.values[row];
    if (Number.isNaN(addend + values[row])) continue;
    const [own, others] = [target.decimalsAt(row), other.decimalsAt(row)];
    const most = Math.max(own, others);
    if (most === TIMED) values[row] += addend;
    else target.setDecimal(row, values[row] * POWERS_OF_TEN[most - own] + addend * POWERS_OF_TEN[most - others], most);
  }
}

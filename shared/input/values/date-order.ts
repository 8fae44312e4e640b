import type { Settings } from '../../model/settings-schema.ts';
import { offering } from '../remedies.ts';
import { type DateOrder, type DateText, parseDateText } from './date-text.ts';
import type { ValueColumn } from './value-column.ts';

const CELLS_SAMPLED = 1000;
/** Open orders are due within this many years of the start. */
const NEAR_YEARS = 2;

export interface OrderKnown {
  readonly order?: DateOrder;
  /** The month is first only by dates with slashes. Where dates have dots, the day nearly always is. */
  readonly excludesDots?: boolean;
}

const isIso = (text: string): boolean => text[4] === '-' && text[7] === '-';

/** Each column's order: by the setting, its header, its own dates, then the other columns. */
export function dateOrders(columns: readonly ValueColumn[], { dateOrder }: Settings): OrderKnown[] {
  const own = columns.map((column): OrderKnown => {
    const stated = column.header.dateOrder;
    // A header with the year first says nothing of dates that have it last.
    if (stated === 'ymd' && hasOnlyShortYears(column)) return { order: stated };
    const order = dateOrder ?? (stated === 'ymd' ? undefined : stated);
    return order === undefined ? provenOrder(column) : { order };
  });
  const any = own.find(({ order }) => order !== undefined) ?? {};
  return own.map((known) => (known.order === undefined ? any : known));
}

function unorderedDates(column: ValueColumn): { date: DateText; text: string; row: number }[] {
  const found: { date: DateText; text: string; row: number }[] = [];
  let seen = 0;
  column.someText((text, row) => {
    const date = isIso(text) ? undefined : parseDateText(text);
    if (date?.isOrdered === false) found.push({ date, text, row });
    return ++seen === CELLS_SAMPLED;
  });
  return found;
}

function hasOnlyShortYears(column: ValueColumn): boolean {
  const dates = unorderedDates(column);
  return column.header.datePattern !== undefined || (dates.length > 0 && dates.every(({ date }) => date.hasShortYear));
}

/** The order that some date proves, such as 25/9/2027. */
function provenOrder(column: ValueColumn): OrderKnown {
  let known: OrderKnown = {};
  column.someText((text) => {
    const date = isIso(text) ? undefined : parseDateText(text);
    if (date?.isOrdered !== false || date.month > 12 === date.day > 12) return false;
    known = date.month > 12 ? { order: 'dmy' } : { order: 'mdy', excludesDots: !hasDots(text) };
    return true;
  });
  return known;
}

export function hasDots(text: string): boolean {
  return /^\D*\d+\. ?\d+\./.test(text);
}

/** Refuses 27-03-02 where only the year first puts the column near the start, or puts it years nearer. */
export function refuseIfYearFirst(column: ValueColumn, order: DateOrder | undefined, startYear: number): void {
  const dates = unorderedDates(column);
  const isNear = (year: number): boolean => Math.abs(year - startYear) <= NEAR_YEARS;
  const fitsYearFirst = ({ hasShortYear, year, month, day }: DateText): boolean =>
    hasShortYear && isNear(2000 + month) && day <= 12 && year % 100 <= 31;
  const isFar = ({ year, month: first }: DateText): boolean =>
    !isNear(year) || Math.abs(year - startYear) > Math.abs(2000 + first - startYear) + 1;
  const far = dates.find(({ date }) => isFar(date));
  if (far === undefined || !dates.every(({ date }) => fitsYearFirst(date))) return;
  const remedy = offering('may have the year first or last. Set dateOrder', [
    { dateOrder: 'ymd' },
    { dateOrder: order ?? 'dmy' },
  ]);
  column.reject(far.row, far.text, 'ambiguous_date', remedy.message, remedy.choices);
}

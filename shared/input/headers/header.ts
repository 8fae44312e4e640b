import type { ColumnName } from '../../model/columns.ts';
import type { DateOrder } from '../values/date-text.ts';
import type { InputUnit } from '../values/units.ts';

/** How a column's cells are to be read. */
export interface Notation {
  readonly unit?: InputUnit;
  /** The unit of bare numbers in this kind of export. Results do not take it over. */
  readonly impliedUnit?: InputUnit;
  /** The header says `mm:ss`, so 1:30 is a minute and a half. */
  readonly clockInMinutes?: boolean;
  /** The header says `d:hh:mm`. */
  readonly clockInDays?: boolean;
  readonly dateOrder?: DateOrder;
  /** Such as `ddmmyy`, for dates without separators. */
  readonly datePattern?: string;
  readonly midnightIsWholeDay?: boolean;
  /** A time a piece is for this many pieces, as in "min/100 pcs". */
  readonly pieces?: number;
  /** The cells are pieces in a unit of time, rather than time a piece. */
  readonly isRate?: boolean;
  /** A status column such as "Done", whose cells say yes or no. */
  readonly isFlag?: boolean;
  /** The bare numbers of a progress column are percentages, and not fractions. */
  readonly isPercent?: boolean;
  /** The lengths are net of this progress already, so it only tells which rows are finished. */
  readonly isTakenOff?: boolean;
}

export interface Header extends Notation {
  readonly index: number;
  readonly text: string;
}

export type Headers = Partial<Record<ColumnName, Header>>;

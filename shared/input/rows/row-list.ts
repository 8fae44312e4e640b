import { type Diagnostics, quote } from '../../model/diagnostics.ts';
import { counted, offering } from '../remedies.ts';

const ROWS_NAMED = 10;

/** What messages call a row's number. */
export type Place = 'line' | 'job';

/** Rows that one warning is about. It names the first few. */
export class RowList {
  count = 0;
  firstLine?: number;
  private readonly names: string[] = [];
  private readonly place: string;

  constructor(place: Place = 'line') {
    this.place = place;
  }

  add(line: number, idOf: () => string): void {
    this.firstLine ??= line;
    if (++this.count > ROWS_NAMED) return;
    const id = idOf().trim();
    this.names.push(id === '' ? `${this.place} ${line}` : `${quote(id)} (${this.place} ${line})`);
  }

  toString(): string {
    return this.names.join(', ') + (this.count > ROWS_NAMED ? ` and ${this.count - ROWS_NAMED} more` : '');
  }
}

export function warnOfUnestimated(rows: RowList, column: string, diagnostics: Diagnostics): void {
  if (rows.count === 0) return;
  const message = `${counted(rows.count, 'row has', 'rows have')} no processing time, and defaultProcessingTime says to skip such rows: ${rows}. To count them, give it a duration`;
  diagnostics.warn({
    code: 'no_estimate',
    line: rows.firstLine,
    column,
    ...offering(message, [{ defaultProcessingTime: '1h' }]),
  });
}

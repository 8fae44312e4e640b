import { type Diagnostics, quote } from '../../model/diagnostics.ts';
import { roughNumber } from '../values/decimal.ts';
import type { ValueColumn } from '../values/value-column.ts';

const WORDS =
  '(?:(?:grand |sub[ -]?|sous[ -])?tota(?:ls?|le|al|ux|lt)|sum|summe|summa|suma|somme|(?:zwischen|(?:ins)?gesamt|overall|end)summe|gesamt|(?:gesamt|teil)?ergebnis|razem|celkem|toplam|итого|всего|[合小总總][计計])';
const ONLY_LABEL = new RegExp(`^[*\\s]*${WORDS}(?: g[eé]n[eé]ral| geral| generale)?\\s*:?\\s*$`, 'i');
const WITH_LABEL = new RegExp(`^[*\\s]*${WORDS}[\\s:(]|\\s${WORDS}\\s*:?\\s*$|^all(?:e| jobs| orders)?$`, 'i');
const ROWS_WARNED_OF = 10;

/** A row that may be a line of totals. */
export interface Suspect {
  readonly line: number;
  /** The cells that could label it. */
  readonly labels: readonly string[];
  /** Undefined if the file has no ids. */
  readonly id: string | undefined;
  readonly length: string;
  readonly lacksDue: boolean;
}

/** Tells lines of totals from jobs, by their label, their gaps, and whether they add up the rows above. */
export class Totals {
  private readonly lengths: ValueColumn;
  private readonly diagnostics: Diagnostics;
  private summedRows = 0;
  private sum = 0;
  private groupStart = { rows: 0, sum: 0 };
  private found = 0;

  constructor(lengths: ValueColumn, diagnostics: Diagnostics) {
    this.lengths = lengths;
    this.diagnostics = diagnostics;
  }

  /** `jobsAbove` rows are in `lengths` so far. */
  isTotal({ line, labels, id, length, lacksDue }: Suspect, jobsAbove: number): boolean {
    const plain = labels.find((text) => ONLY_LABEL.test(text));
    const label = plain ?? labels.find((text) => WITH_LABEL.test(text));
    const hasGap = lacksDue || length === '';
    let isTotal: boolean;
    if (label === undefined) isTotal = id === '' && lacksDue && this.addsUp(length, jobsAbove, 2);
    else if (
      hasGap &&
      (id === '' || (plain !== undefined && (id === undefined || id === plain || labels[0] === plain)))
    )
      isTotal = true;
    else if (hasGap) isTotal = (lacksDue && length === '') || this.addsUp(length, jobsAbove, 1);
    // With every cell filled, "Total refit" is a job even if it happens to add up.
    else isTotal = (plain !== undefined || id === '' || /total\s*$/i.test(label)) && this.addsUp(length, jobsAbove, 2);

    if (isTotal) {
      this.sumUpTo(jobsAbove);
      this.groupStart = { rows: jobsAbove, sum: this.sum };
      const row = label === undefined ? 'This row, which adds up those above,' : `The row ${quote(label)}`;
      this.warn(
        line,
        `${row} is left out as a line of totals. If it is a job, give it another name, a length and a due date.`,
      );
    } else if (label !== undefined && (plain !== undefined || hasGap)) {
      this.warn(line, `The row ${quote(label)} counts as a job. If it is a line of totals, delete it.`);
    }
    return isTotal;
  }

  finish(): void {
    if (this.found <= ROWS_WARNED_OF) return;
    this.diagnostics.warn({
      code: 'total_row',
      message: `${this.found - ROWS_WARNED_OF} more rows look like totals, and were judged in the same way.`,
    });
  }

  private addsUp(length: string, jobsAbove: number, fewestRows: number): boolean {
    this.sumUpTo(jobsAbove);
    const value = roughNumber(length);
    const matches = ({ rows, sum }: { rows: number; sum: number }): boolean =>
      jobsAbove - rows >= fewestRows && value > 0 && Math.abs(this.sum - sum - value) <= 1e-6 * value;
    return matches(this.groupStart) || matches({ rows: 0, sum: 0 });
  }

  private sumUpTo(rows: number): void {
    this.sum += this.lengths.roughSum(this.summedRows, rows);
    this.summedRows = rows;
  }

  private warn(line: number, message: string): void {
    if (++this.found <= ROWS_WARNED_OF) this.diagnostics.warn({ code: 'total_row', message, line });
  }
}

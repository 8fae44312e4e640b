import type { Diagnostics } from '../../model/diagnostics.ts';
import { cellTexts, isBlank, textOf } from '../formats/bytes.ts';
import type { Rows } from '../formats/table.ts';
import type { Header, Headers } from '../headers/header.ts';
import { meansEmpty } from '../values/empty.ts';
import type { ValueColumn } from '../values/value-column.ts';
import { RowList, warnOfUnestimated } from './row-list.ts';
import { type Begun, type RowContext, RowStates } from './row-states.ts';
import { Totals } from './totals.ts';
import type { CellOf } from './work-done.ts';

const ZERO = 0x30;
const NINE = 0x39;
const LETTER_L = 0x6c;
const BEGINS_LABEL = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number('tsgTSG'.includes(String.fromCharCode(byte))),
);
const RULE = /^[\s:+=_-]*$/;

function beginsWithDigit({ bytes, starts, ends }: Rows, cell: number): boolean {
  const first = starts[cell] < ends[cell] ? bytes[starts[cell]] : 0;
  return first >= ZERO && first <= NINE;
}

/** Four letters as one number, in lower case. */
function quadAt(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24) | 0x20202020;
}

const [TOTA, SUBT, SUMM, GESA, GRAN, OTAL] = ['tota', 'subt', 'summ', 'gesa', 'gran', 'otal'].map((text) =>
  quadAt(new TextEncoder().encode(text), 0),
);

/** Of a row's first cell. */
function mayLabelTotal(bytes: Uint8Array, from: number, to: number): boolean {
  // Each label begins with T, S or G, or ends in L, and one byte rules out most ids.
  if (to - from < 5 || (!BEGINS_LABEL[bytes[from]] && (bytes[to - 1] | 0x20) !== LETTER_L)) return false;
  const head = quadAt(bytes, from);
  return (
    head === TOTA || head === SUBT || head === SUMM || head === GESA || head === GRAN || quadAt(bytes, to - 4) === OTAL
  );
}

/** Leaves out the rows that are not open jobs, and says which. An ordinary row passes without being decoded. */
export class RowFilter {
  private readonly rows: Rows;
  private readonly headers: Headers;
  private readonly length: Header;
  private readonly lengthAt: number;
  private readonly dueAt: number;
  private readonly states: RowStates;
  private readonly skipsUnestimated: boolean;
  /** No cell's text can leave out a row that has both its numbers. */
  private readonly judgesByShape: boolean;
  private readonly diagnostics: Diagnostics;
  private readonly totals: Totals;
  private readonly unestimated = new RowList();
  private readonly repeatedHeaders = new RowList();

  constructor(rows: Rows, context: RowContext & { headers: Headers }, lengths: ValueColumn, diagnostics: Diagnostics) {
    const { headers, settings } = context;
    this.rows = rows;
    this.headers = headers;
    this.length = lengths.header as Header;
    this.lengthAt = this.length.index;
    this.dueAt = headers.due_date?.index ?? 0;
    this.states = new RowStates(context, diagnostics);
    this.skipsUnestimated = settings.defaultProcessingTime === 'skip';
    this.judgesByShape = !this.states.isTelling && !this.skipsUnestimated;
    this.diagnostics = diagnostics;
    this.totals = new Totals(lengths, diagnostics);
  }

  /** Of the row at the cursor, whose missing cells must have been emptied. */
  leavesOut(jobsAbove: number): boolean {
    const { rows } = this;
    const isOrdinary = this.judgesByShape && beginsWithDigit(rows, this.lengthAt) && beginsWithDigit(rows, this.dueAt);
    // Kept this small so that it is inlined into the loop over rows.
    return !(isOrdinary && !this.beginsLikeTotal()) && this.isNoOpenJob(jobsAbove);
  }

  private isNoOpenJob(jobsAbove: number): boolean {
    const { rows, lengthAt } = this;
    const hasNumber = beginsWithDigit(rows, lengthAt);
    if (!hasNumber && this.isDecoration()) return true;
    const hasGap = this.lacksDue() || (!hasNumber && isBlank(rows, lengthAt, lengthAt + 1));
    if ((hasGap || this.beginsLikeTotal()) && this.isTotal(jobsAbove)) return true;
    if (this.states.isTelling && this.states.leavesOut(this.cellOf, rows.line)) return true;
    if (this.skipsUnestimated && this.isUnestimated()) return true;
    this.states.keep(jobsAbove);
    return false;
  }

  finish(): Begun {
    const { diagnostics, repeatedHeaders } = this;
    this.totals.finish();
    const begun = this.states.finish();
    warnOfUnestimated(this.unestimated, this.length.text, diagnostics);
    if (repeatedHeaders.count === 0) return begun;
    const message = `Rows that repeat the header are left out: ${repeatedHeaders}.`;
    diagnostics.warn({ code: 'repeated_header', message, line: repeatedHeaders.firstLine });
    return begun;
  }

  private text(index: number | undefined): string {
    const { bytes, starts, ends } = this.rows;
    return index === undefined ? '' : textOf(bytes, starts[index], ends[index]).trim();
  }

  private readonly cellOf: CellOf = (name) => this.text(this.headers[name]?.index);
  private readonly id = (): string => this.cellOf('id');

  /** A blank row, a ruled line, or the header again at the top of a printed page. */
  private isDecoration(): boolean {
    const { rows } = this;
    if (isBlank(rows, 0, rows.count)) return true;
    const length = this.text(this.lengthAt);
    if (RULE.test(length)) return cellTexts(rows).every((text) => RULE.test(text));
    if (length !== this.length.text || this.text(this.dueAt) !== this.headers.due_date?.text) return false;
    this.repeatedHeaders.add(rows.line, () => '');
    return true;
  }

  private lacksDue(): boolean {
    return !beginsWithDigit(this.rows, this.dueAt) && meansEmpty(this.text(this.dueAt));
  }

  private beginsLikeTotal(): boolean {
    const { bytes, starts, ends } = this.rows;
    return mayLabelTotal(bytes, starts[0], ends[0]);
  }

  private isTotal(jobsAbove: number): boolean {
    const { rows } = this;
    let first = 0;
    while (isBlank(rows, first, first + 1)) first++;
    const id = this.headers.id && this.id();
    const labels = id === '' ? cellTexts(rows).filter((text) => text.trim() !== '') : [this.text(first), id ?? ''];
    const suspect = {
      line: rows.line,
      labels,
      id,
      length: this.text(this.lengthAt),
      lacksDue: this.lacksDue(),
    };
    return this.totals.isTotal(suspect, jobsAbove);
  }

  private isUnestimated(): boolean {
    const { processing_time, remaining_time, time_per_piece, quantity } = this.headers;
    const lacks = (header?: Header): boolean => meansEmpty(this.text(header?.index));
    if (!lacks(processing_time) || !lacks(remaining_time) || !(lacks(time_per_piece) || lacks(quantity))) return false;
    this.unestimated.add(this.rows.line, this.id);
    return true;
  }
}

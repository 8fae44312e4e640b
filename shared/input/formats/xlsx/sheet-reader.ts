import { LIMITS } from '../../../model/size-limits.ts';
import { cellTooLong, damaged } from '../refusals.ts';
import { formattedText, PLAIN } from './number-format.ts';
import { unescapeText, type Workbook } from './workbook.ts';
import { type Attributes, isTrue, type XmlVisitor } from './xml.ts';

const LETTER_A = 0x41;
const LETTER_Z = 0x5a;
/** What a spreadsheet shows and means. Digits past these are noise from binary arithmetic. */
const SIGNIFICANT_DIGITS = 15;
const DECIMAL = /^-?\d+(?:\.\d+)?$/;

export type CellKind = 'text' | 'number' | 'error' | 'uncalculated';

/** Receives a sheet's cells that are not empty, in order. Texts are numbers in the workbook's pool. */
export interface SheetListener {
  cell(line: number, column: number, text: number, kind: CellKind, unitCode?: number): void;
  endRow(line: number, isHidden: boolean): void;
  /** Cells merged downwards. They are listed after all rows. */
  merge?(column: number, firstLine: number, lastLine: number): void;
  isDone: boolean;
}

/** The column of a reference such as AB12, from 0. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; at < reference.length; at++) {
    const code = reference.charCodeAt(at);
    if (code < LETTER_A || code > LETTER_Z) break;
    column = column * 26 + code - LETTER_A + 1;
  }
  return column - 1;
}

function numberText(stored: string, value: number): string {
  const isExact = stored.length <= SIGNIFICANT_DIGITS || !stored.includes('.');
  if (isExact && DECIMAL.test(stored)) return stored;
  return String(Number(value.toPrecision(SIGNIFICANT_DIGITS)));
}

/** Turns a worksheet's XML into cells, spelled as their type and number format say. */
export class SheetReader implements XmlVisitor {
  private readonly book: Workbook;
  private readonly listener: SheetListener;
  private line = 0;
  private isRowHidden = false;
  private column = -1;
  /** The attributes of the open cell. */
  private cell: Attributes | undefined;
  private value = '';
  private hasValue = false;
  private formula: string | undefined;
  private within: 'value' | 'formula' | 'phonetic' | undefined;

  constructor(book: Workbook, listener: SheetListener) {
    this.book = book;
    this.listener = listener;
  }

  get isDone(): boolean {
    return this.listener.isDone;
  }

  open(name: string, attributes: () => Attributes): void {
    if (name === 'c') this.openCell(attributes());
    else if (name === 'row') this.openRow(attributes());
    else if (name === 'mergeCell') this.readMerge(attributes().ref ?? '');
    else if (this.cell === undefined || this.within === 'phonetic') return;
    else if (name === 'v' || name === 't') {
      this.within = 'value';
      this.hasValue = true;
      // An inline string may come in several runs, and may be repeated as a value.
      if (name === 'v') this.value = '';
    } else if (name === 'is') this.value = '';
    else if (name === 'rPh') this.within = 'phonetic';
    else if (name === 'f') {
      this.within = 'formula';
      this.formula = '';
    }
  }

  text(text: string): void {
    if (this.within === 'formula') this.formula = text;
    if (this.within !== 'value') return;
    this.value += text;
    if (this.value.length > 8 * LIMITS.cellBytes) throw cellTooLong(this.line);
  }

  close(name: string): void {
    if (this.within !== 'phonetic' || name === 'rPh') this.within = undefined;
    if (name === 'row') this.listener.endRow(this.line, this.isRowHidden);
    if (name !== 'c' || this.cell === undefined) return;
    this.readCell(this.cell);
    this.cell = undefined;
  }

  private openRow({ r, hidden }: Attributes): void {
    const line = r === undefined ? this.line + 1 : Number(r);
    if (line !== (line | 0) || line <= this.line) throw damaged('its rows are out of order');
    this.line = line;
    this.isRowHidden = isTrue(hidden);
    this.column = -1;
  }

  private openCell(cell: Attributes): void {
    const column = cell.r === undefined ? this.column + 1 : columnOf(cell.r);
    if (column <= this.column) throw damaged(`the cells of row ${this.line} are out of order`);
    this.column = column;
    this.cell = cell;
    this.value = '';
    this.hasValue = false;
    this.formula = undefined;
  }

  private readMerge(range: string): void {
    const [, letters, first, last] = /^([A-Z]{1,3})(\d{1,9}):[A-Z]+(\d{1,9})$/.exec(range) ?? [];
    if (Number(last) > Number(first)) this.listener.merge?.(columnOf(letters), Number(first), Number(last));
  }

  /** Programs that write formulas leave the result out, or put 0 and ask for a calculation on opening. */
  private isUncalculated(type: string | undefined): boolean {
    if (this.formula === undefined) return false;
    if (this.value === '') return !this.hasValue || type !== 'str';
    return this.value === '0' && type !== 's' && this.book.awaitsCalculation;
  }

  private readCell({ t: type, s: style }: Attributes): void {
    const { value, book } = this;
    // As text, it is an error in a column that matters, and harmless in any other.
    if (this.isUncalculated(type)) this.emit(`=${this.formula}`, 'uncalculated');
    else if (value === '') return;
    else if (type === undefined || type === 'n') this.readNumber(style);
    else if (type === 's') {
      const id = Number(value);
      if (id !== id >>> 0 || id >= book.sharedStringCount) throw damaged(`row ${this.line} refers to missing text`);
      if (book.texts.end(id) > book.texts.start(id)) this.listener.cell(this.line, this.column, id, 'text');
    } else if (type === 'b') this.emit(isTrue(value) ? 'true' : 'false', 'text');
    else if (type === 'e') this.emit(value, 'error');
    else if (type === 'd') {
      const showsTime = book.formats[Number(style ?? 0)]?.kind !== 'date';
      // Spreadsheet dates have no zone, though some programs write a Z.
      this.emit(value.replace(showsTime ? /Z$/ : /(?:T00:00:00(?:\.0+)?)?Z?$/, ''), 'text');
    } else this.emit(unescapeText(value), 'text');
  }

  private readNumber(style: string | undefined): void {
    const { value, book } = this;
    const number = value.trim() === '' ? Number.NaN : Number(value);
    const format = book.formats[Number(style ?? 0)] ?? PLAIN;
    const text = Number.isFinite(number) ? formattedText(number, format, book.is1904) : value;
    if (text === undefined)
      this.emit(numberText(value, number), 'number', format.kind === 'number' ? format.unitCode : 0);
    else this.emit(text, 'text');
  }

  private emit(text: string, kind: CellKind, unitCode?: number): void {
    this.listener.cell(this.line, this.column, this.book.texts.add(text), kind, unitCode);
  }
}

import { InputError, quote } from '../../model/diagnostics.ts';
import { LIMITS } from '../../model/size-limits.ts';
import { asPlain, startsWith, textOf } from './bytes.ts';
import { cellTooLong } from './refusals.ts';

const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const PLUS = 0x2b;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const NINE = 0x39;
const COLON = 0x3a;
const BACKSLASH = 0x5c;
const LOWER_CASE = 0x20;
const LETTER_E = 0x65;
const LETTER_U = 0x75;
const END = -1;
export const OPEN_ARRAY = 0x5b;
export const OPEN_OBJECT = 0x7b;
const CLOSE_ARRAY = 0x5d;
const CLOSE_OBJECT = 0x7d;

export type JsonKind = 'string' | 'escaped string' | 'number' | 'null' | 'other';

/** Walks JSON without building values: JSON.parse would lose line numbers, digits and repeated keys. */
export class JsonScanner {
  readonly text: Uint8Array;
  at: number;
  line: number;
  /** The last key, with its quotes. */
  keyStart = 0;
  keyEnd = 0;

  constructor(text: Uint8Array, at = 0, line = 1) {
    this.text = asPlain(text);
    this.at = at;
    this.line = line;
  }

  /** Skips white space and returns the next byte. */
  peek(): number {
    const { text } = this;
    for (let at = this.at; at < text.length; at++) {
      const byte = text[at];
      if (byte > SPACE || (byte !== SPACE && byte !== LF && byte !== CR && byte !== TAB)) {
        this.at = at;
        return byte;
      }
      if (byte === CR || (byte === LF && text[at - 1] !== CR)) this.line++;
    }
    this.at = text.length;
    return END;
  }

  atEnd(): boolean {
    return this.peek() === END;
  }

  /** Moves to an array's next element, or past its end. For the first, the scanner stands on the bracket. */
  nextElement(isFirst: boolean): boolean {
    return this.nextItem(isFirst, CLOSE_ARRAY);
  }

  /** Likewise for an object: reads the key and moves to its value. */
  nextMember(isFirst: boolean): boolean {
    if (!this.nextItem(isFirst, CLOSE_OBJECT)) return false;
    if (this.peek() !== QUOTE) throw this.unexpected('a name in double quotes');
    this.keyStart = this.at;
    this.skipString();
    this.keyEnd = this.at;
    if (this.peek() !== COLON) throw this.unexpected('a colon');
    this.at++;
    this.peek();
    return true;
  }

  key(): string {
    if (this.keyEnd - this.keyStart > LIMITS.cellBytes) throw cellTooLong(this.line);
    return this.stringAt(this.keyStart, this.keyEnd);
  }

  /** The value of a string that has been scanned, given with its quotes. */
  stringAt(start: number, end: number): string {
    return JSON.parse(textOf(this.text, start, end)) as string;
  }

  /** Checks and passes one value, which lies inside `depth` arrays and objects. */
  skipValue(depth: number): JsonKind {
    const byte = this.peek();
    if (byte === QUOTE) return this.skipString();
    if (byte === MINUS || (byte >= ZERO && byte <= NINE)) return this.skipNumber();
    if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) return this.skipNested(byte, depth + 1);
    if (this.skipWord('null')) return 'null';
    if (this.skipWord('true') || this.skipWord('false')) return 'other';
    throw this.unexpected('a value (a number, text in double quotes, true, false or null)');
  }

  unexpected(wanted: string): InputError {
    if (this.at >= this.text.length) {
      return this.invalid(`the file ends where ${wanted} should be. Complete it, or export it again`);
    }
    const found = textOf(this.text, this.at, this.at + 100).split(/[\r\n]/)[0];
    const remedy = /^\/[/*]|^#/.test(found) ? 'Remove the comment' : 'Correct it there or just before';
    return this.invalid(`expected ${wanted} but found ${quote(found)}. ${remedy}`);
  }

  private invalid(problem: string): InputError {
    return new InputError({ code: 'invalid_json', message: `This is not valid JSON: ${problem}.`, line: this.line });
  }

  private nextItem(isFirst: boolean, close: number): boolean {
    if (isFirst) this.at++;
    const byte = this.peek();
    if (byte === close) {
      this.at++;
      return false;
    }
    if (isFirst) return true;
    if (byte !== COMMA) throw this.unexpected(`a comma or ${String.fromCharCode(close)}`);
    const commaLine = this.line;
    this.at++;
    if (this.peek() !== close) return true;
    this.line = commaLine;
    throw this.invalid('a comma follows the last item. Remove it');
  }

  private skipNested(open: number, depth: number): JsonKind {
    if (depth > LIMITS.nesting) {
      throw new InputError({
        code: 'nested_too_deep',
        message: `Arrays and objects are nested more than ${LIMITS.nesting} deep. Write each job as a flat object.`,
        line: this.line,
      });
    }
    for (let isFirst = true; open === OPEN_ARRAY ? this.nextElement(isFirst) : this.nextMember(isFirst); ) {
      this.skipValue(depth);
      isFirst = false;
    }
    return 'other';
  }

  private skipWord(word: string): boolean {
    if (!startsWith(this.text, word, this.at)) return false;
    this.at += word.length;
    return true;
  }

  private skipString(): JsonKind {
    const { text } = this;
    let kind: JsonKind = 'string';
    for (let at = this.at + 1; at < text.length; at++) {
      const byte = text[at];
      if (byte === QUOTE) {
        this.at = at + 1;
        return kind;
      }
      if (byte === BACKSLASH) {
        this.checkEscape(++at);
        kind = 'escaped string';
      } else if (byte < SPACE) {
        if (byte === LF || byte === CR) break;
        throw this.invalid('text holds a tab or other control character. Write it as an escape, such as \\t');
      }
    }
    throw this.invalid('text has no closing quote on its line. Add one, or write the line break as \\n');
  }

  private checkEscape(at: number): void {
    const isValid =
      this.text[at] === LETTER_U
        ? /^[\da-f]{4}$/i.test(textOf(this.text, at + 1, at + 5))
        : '"\\/bfnrt'.includes(String.fromCharCode(this.text[at]));
    if (!isValid) throw this.invalid('a backslash starts no escape. Write a backslash as two (\\\\)');
  }

  private skipNumber(): JsonKind {
    const { text } = this;
    if (text[this.at] === MINUS) this.at++;
    const start = this.at;
    this.skipDigits();
    if (text[start] === ZERO && this.at > start + 1) {
      throw this.invalid('a number starts with 0. Remove the zero, or put the number in quotes to keep it');
    }
    if (text[this.at] === POINT) {
      this.at++;
      this.skipDigits();
    }
    if ((text[this.at] | LOWER_CASE) === LETTER_E) {
      this.at++;
      if (text[this.at] === PLUS || text[this.at] === MINUS) this.at++;
      this.skipDigits();
    }
    return 'number';
  }

  private skipDigits(): void {
    const { text } = this;
    let at = this.at;
    while (at < text.length && text[at] >= ZERO && text[at] <= NINE) at++;
    if (at === this.at) throw this.unexpected('a digit');
    this.at = at;
  }
}

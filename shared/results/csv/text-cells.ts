import { csvCell } from '../../model/text.ts';
import { CELL_BREAK, decode } from '../../model/text-column.ts';
import type { ByteWriter } from '../byte-writer.ts';

const COMMA = 0x2c;
const QUOTE = 0x22;

/** Where some spreadsheets split a cell even within quotes, so that a formula could follow. */
const MAY_SPLIT = 2;
/** Above 0 for the bytes that make a cell need quotes. */
const NEEDS_QUOTES = new Uint8Array(256);
for (const character of '",') NEEDS_QUOTES[character.charCodeAt(0)] = 1;
for (const character of ';\t\r\n') NEEDS_QUOTES[character.charCodeAt(0)] = MAY_SPLIT;
/** 1 for the first bytes of what may be a formula, the last four being those of wide signs and unusual spaces. */
const MAY_START_FORMULA = new Uint8Array(256);
for (const character of '=+-@ \t\r\n\v\f\xc2\xe2\xe3\xef') MAY_START_FORMULA[character.charCodeAt(0)] = 1;

/** A user's text as one cell, exactly as `csvCell` would give it. */
export function writeText(out: ByteWriter, source: Uint8Array, from: number, to: number): void {
  out.reserve(2 * (to - from));
  const { bytes } = out;
  let size = out.size;
  let needsQuotes = from < to ? MAY_SPLIT * MAY_START_FORMULA[source[from]] : 0;
  for (let at = from; at < to; at++) {
    const byte = source[at];
    bytes[size++] = byte;
    needsQuotes |= NEEDS_QUOTES[byte];
  }
  if (needsQuotes === 0) out.size = size;
  else if (needsQuotes < MAY_SPLIT) writeQuoted(out, source, from, to);
  else out.raw(csvCell(decode(source, from, to)));
  out.byte(COMMA);
}

/** Cells that each end in CELL_BREAK. */
export function writeTexts(out: ByteWriter, source: Uint8Array, from: number, to: number): void {
  for (let at = from, first = from; at < to; at++) {
    if (source[at] !== CELL_BREAK) continue;
    writeText(out, source, first, at);
    first = at + 1;
  }
}

function writeQuoted(out: ByteWriter, source: Uint8Array, from: number, to: number): void {
  const { bytes } = out;
  let size = out.size;
  bytes[size++] = QUOTE;
  for (let at = from; at < to; at++) {
    if (source[at] === QUOTE) bytes[size++] = QUOTE;
    bytes[size++] = source[at];
  }
  bytes[size++] = QUOTE;
  out.size = size;
}

import { indexOfByte, isUtf8 } from '#platform/bytes';
import { InputError } from '../../model/diagnostics.ts';
import { offering } from '../remedies.ts';
import { lineAt, startsWith } from './bytes.ts';
import { damaged, unsupported } from './refusals.ts';
import type { TableOptions } from './table.ts';

const UTF8_MARK = '\xef\xbb\xbf';
/** Longest first: the mark of UTF-32LE begins with that of UTF-16LE. */
const WIDE_ENCODINGS = [
  { name: 'utf-32le', mark: '\xff\xfe\0\0', width: 4, lowByte: 0 },
  { name: 'utf-32be', mark: '\0\0\xfe\xff', width: 4, lowByte: 3 },
  { name: 'utf-16le', mark: '\xff\xfe', width: 2, lowByte: 0 },
  { name: 'utf-16be', mark: '\xfe\xff', width: 2, lowByte: 1 },
];
type WideEncoding = (typeof WIDE_ENCODINGS)[number];

const SAMPLE_BYTES = 4096;
const CHUNK_BYTES = 2 ** 16;
const IS_CONTROL = new Uint8Array(256).fill(1, 0, 0x20).fill(0, 0x09, 0x0e);
const DOS_END_OF_FILE = 0x1a;

export interface DecodedText {
  /** Valid UTF-8, with no byte-order mark. */
  text: Uint8Array;
  encoding: string;
}

/** In any language a table is rich in ASCII (digits, separators), which wide encodings pad with zeros. */
function looksLike({ width, lowByte }: WideEncoding, bytes: Uint8Array): boolean {
  const units = Math.floor(Math.min(bytes.length, SAMPLE_BYTES) / width);
  let ascii = 0;
  for (let unit = 0; unit < units; unit++) {
    const parts = bytes.subarray(unit * width, (unit + 1) * width);
    if (parts.every((byte, i) => (i === lowByte ? byte > 0 && byte < 0x80 : byte === 0))) ascii++;
  }
  return ascii > units / 8;
}

function wideEncodingOf(bytes: Uint8Array): WideEncoding | undefined {
  const marked = WIDE_ENCODINGS.find(({ mark }) => startsWith(bytes, mark));
  if (marked !== undefined || !bytes.subarray(0, SAMPLE_BYTES).includes(0)) return marked;
  return WIDE_ENCODINGS.find((encoding) => looksLike(encoding, bytes));
}

/** Drops byte-order marks (some tools add a second), and the padding that old systems put at the end. */
function trimMarks(text: Uint8Array): Uint8Array {
  let start = 0;
  let end = text.length;
  while (startsWith(text, UTF8_MARK, start)) start += UTF8_MARK.length;
  while (end > start && (text[end - 1] === 0 || text[end - 1] === DOS_END_OF_FILE)) end--;
  return text.subarray(start, end);
}

function refuseBinary(text: Uint8Array): void {
  const sample = text.subarray(0, SAMPLE_BYTES);
  let controls = 0;
  for (let at = 0; at < sample.length; at++) controls += IS_CONTROL[sample[at]];
  if (controls > 2 + sample.length / 20) throw unsupported('not text or a workbook');
  const zero = indexOfByte(text, 0);
  if (zero < 0) return;
  throw new InputError({
    code: 'bad_encoding',
    message:
      'The file holds a zero byte, so it is damaged, mixes encodings or is not text. Save it again as UTF-8 CSV.',
    line: lineAt(text, zero),
  });
}

function firstLineNotUtf8(bytes: Uint8Array): number {
  let valid = 0;
  for (let step = CHUNK_BYTES; step >= 1; step /= 16) {
    while (valid < bytes.length) {
      let end = Math.min(valid + step, bytes.length);
      // Never cut inside a character.
      while (end < bytes.length && bytes[end - 1] >= 0x80 && (bytes[end] & 0xc0) === 0x80) end++;
      if (!isUtf8(bytes.subarray(valid, end))) break;
      valid = end;
    }
  }
  return lineAt(bytes, valid);
}

/** Latin scripts have an accent here and there. Others have whole words of high bytes. */
function likelyCodePages(text: Uint8Array): string[] {
  const sample = text.subarray(0, CHUNK_BYTES);
  const hasWords = sample.some((byte, at) => (byte & sample[at + 1] & sample[at + 2] & sample[at + 3] & 0x80) !== 0);
  return hasWords
    ? ['windows-1251', 'shift_jis', 'gbk', 'windows-1253', 'windows-1252']
    : ['windows-1250', 'windows-1254', 'shift_jis', 'windows-1252'];
}

/** Most files are UTF-8, and need no tables of characters. */
const loadTranscoder = (): Promise<typeof import('./transcode.ts')> => import('./transcode.ts');

export async function decodeText(bytes: Uint8Array, options: TableOptions): Promise<DecodedText> {
  const wide = wideEncodingOf(bytes);
  const text = trimMarks(wide === undefined ? bytes : (await loadTranscoder()).transcode(bytes, wide.name, options));
  refuseBinary(text);
  if (wide !== undefined) {
    if (bytes.length % wide.width !== 0) throw damaged(`its ${wide.name.toUpperCase()} text ends inside a character`);
    return { text, encoding: wide.name };
  }
  if (isUtf8(text)) return { text, encoding: 'utf-8' };

  const line = firstLineNotUtf8(text);
  const { encoding } = options;
  if (startsWith(bytes, UTF8_MARK) || /^utf-?8$/i.test(encoding ?? '')) {
    throw new InputError({
      code: 'bad_encoding',
      message: 'The file is marked as UTF-8, but this line is in another encoding. Retype it, and save as UTF-8.',
      line,
    });
  }
  const { holdsUtf8, transcode, transcodeMixed } = await loadTranscoder();
  if (encoding !== undefined) return { text: transcode(text, encoding, options), encoding: encoding.toLowerCase() };
  const isMixed = holdsUtf8(text);
  const finding = isMixed ? 'Parts of the file are not UTF-8, so they were' : 'The file is not UTF-8, so it was';
  options.diagnostics.warn({
    code: 'encoding_assumed',
    ...offering(
      `${finding} read as Windows-1252. If letters look wrong, save the file as UTF-8, or name its code page`,
      likelyCodePages(text).map((name) => ({ encoding: name })),
    ),
    line,
  });
  if (isMixed) return { text: transcodeMixed(text, options), encoding: 'utf-8 and windows-1252' };
  return { text: transcode(text, 'windows-1252', options), encoding: 'windows-1252' };
}

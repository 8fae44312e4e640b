import { binaryTextOf, isUtf8, textOf, utf8Length } from '#platform/bytes';
import { type Decoder, decoderFor } from '#platform/code-pages';
import { InputError, quote } from '../../model/diagnostics.ts';
import { LIMITS } from '../../model/size-limits.ts';
import { textTooLarge } from './refusals.ts';
import type { TableOptions } from './table.ts';

const CHUNK_BYTES = 2 ** 16;
/** Bytes that no one writes in Windows-1252: in UTF-8 an accent, a dash or quote, or two letters of another script. */
const SURELY_UTF8 = /[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]|(?:[\xc4-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}){2}/;
/** What may be one UTF-8 character, else a single byte. */
const NOT_ASCII = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Yields the decoded text in pieces, afresh on each call. */
type Pieces = () => Iterable<string>;

/** Chunks that never cut a UTF-8 character. */
function* chunksOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = start + CHUNK_BYTES;
    for (let extra = 0; extra < 3 && (bytes[end] & 0xc0) === 0x80; extra++) end++;
    yield bytes.subarray(start, end);
  }
}

function knownDecoder(encoding: string): Decoder {
  const decoder = decoderFor(encoding);
  if (decoder !== undefined) return decoder;
  const message = `The encoding ${quote(encoding)} is unknown. Use a name such as "windows-1250", "iso-8859-2" or "shift_jis".`;
  throw new InputError({ code: 'bad_settings', message });
}

export function decodeWhole(bytes: Uint8Array, encoding: string): string {
  const decode = knownDecoder(encoding);
  return decode(bytes) + decode();
}

/** The same text as UTF-8. */
export function transcode(bytes: Uint8Array, encoding: string, options: TableOptions): Uint8Array {
  function* pieces(): Generator<string> {
    const decode = knownDecoder(encoding);
    let held = '';
    for (const chunk of chunksOf(bytes)) {
      const piece = held + decode(chunk);
      // Half a surrogate pair waits for its other half.
      held = /[\ud800-\udbff]/.test(piece.slice(-1)) ? piece.slice(-1) : '';
      yield piece.slice(0, piece.length - held.length);
    }
    yield held + decode();
  }
  return toUtf8(pieces, options);
}

export function holdsUtf8(bytes: Uint8Array): boolean {
  for (const chunk of chunksOf(bytes)) if (SURELY_UTF8.test(binaryTextOf(chunk))) return true;
  return false;
}

/** Files joined from two sources mix encodings. Read as one, they would spell a machine's name in two ways. */
export function transcodeMixed(bytes: Uint8Array, options: TableOptions): Uint8Array {
  const decodeWestern = knownDecoder('windows-1252');
  const decode = (found: string): string => {
    const character = Uint8Array.from(found, (byte) => byte.charCodeAt(0));
    return isUtf8(character) ? textOf(character, 0, character.length) : decodeWestern(character);
  };
  function* pieces(): Generator<string> {
    for (const chunk of chunksOf(bytes)) yield binaryTextOf(chunk).replace(NOT_ASCII, decode);
  }
  return toUtf8(pieces, options);
}

/** Measures and then fills, so that the result is the only big allocation. */
function toUtf8(pieces: Pieces, options: TableOptions): Uint8Array {
  let size = 0;
  for (const piece of pieces()) {
    size += utf8Length(piece);
    if (size > LIMITS.textBytes) throw textTooLarge();
  }
  options.reserve(size);
  const text = new Uint8Array(size);
  const encoder = new TextEncoder();
  let written = 0;
  for (const piece of pieces()) written += encoder.encodeInto(piece, text.subarray(written)).written;
  return text;
}

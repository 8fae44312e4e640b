import { InputError } from '../../../model/diagnostics.ts';
import { LIMITS } from '../../../model/size-limits.ts';
import { lastIndexOf, slices, startsWith, textOf, viewOf } from '../bytes.ts';
import { gunzipChunks } from '../gzip.ts';
import { damaged, unsupported } from '../refusals.ts';

const STORED = 0;
const DEFLATED = 8;
const SEE_ZIP64 = 0xffffffff;
const MAX_ENTRIES = 0xffff;
const CHUNK_BYTES = 2 ** 18;
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0);

interface Entry {
  method: number;
  isEncrypted: boolean;
  checksum: number;
  size: number;
  data: Uint8Array;
}

function workbookTooLarge(): InputError {
  return new InputError({
    code: 'file_too_large',
    message: `The workbook unzips to more than ${LIMITS.workbookBytes / 2 ** 20} MiB. Save the sheet of jobs as CSV.`,
  });
}

/** Values too big for the directory's own fields stand, in order, in the zip64 extra field. */
function widen(values: number[], extra: DataView): number[] {
  if (!values.includes(SEE_ZIP64)) return values;
  let at = 0;
  while (extra.getUint16(at, true) !== 1) at += 4 + extra.getUint16(at + 2, true);
  let index = 0;
  return values.map((value) => (value === SEE_ZIP64 ? Number(extra.getBigUint64(at + 4 + 8 * index++, true)) : value));
}

/** Offsets are those of the zip format's central directory. */
function readDirectory(bytes: Uint8Array): Map<string, Entry> {
  const zip = viewOf(bytes);
  const end = lastIndexOf(bytes, 'PK\x05\x06');
  if (end < 0) throw damaged('its zip directory is missing');
  let at = zip.getUint32(end + 16, true);
  if (at === SEE_ZIP64) at = Number(zip.getBigUint64(Number(zip.getBigUint64(end - 12, true)) + 48, true));

  const entries = new Map<string, Entry>();
  while (startsWith(bytes, 'PK\x01\x02', at) && entries.size < MAX_ENTRIES) {
    const nameEnd = at + 46 + zip.getUint16(at + 28, true);
    const extraEnd = nameEnd + zip.getUint16(at + 30, true);
    const narrow = [zip.getUint32(at + 24, true), zip.getUint32(at + 20, true), zip.getUint32(at + 42, true)];
    const [size, zippedSize, local] = widen(narrow, viewOf(bytes.subarray(nameEnd, extraEnd)));
    const dataStart = local + 30 + zip.getUint16(local + 26, true) + zip.getUint16(local + 28, true);
    entries.set(partKey(textOf(bytes, at + 46, nameEnd)), {
      method: zip.getUint16(at + 10, true),
      isEncrypted: (zip.getUint16(at + 8, true) & 1) === 1,
      checksum: zip.getUint32(at + 16, true),
      size,
      data: bytes.subarray(dataStart, dataStart + zippedSize),
    });
    at = extraEnd + zip.getUint16(at + 32, true);
  }
  return entries;
}

function partKey(name: string): string {
  return name.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();
}

/** Framed as gzip, an entry has its checksum and size checked as it is unzipped. */
function inflate({ data, checksum, size }: Entry): AsyncGenerator<Uint8Array> {
  const trailer = new Uint8Array(8);
  viewOf(trailer).setUint32(0, checksum, true);
  viewOf(trailer).setUint32(4, size, true);
  return gunzipChunks(GZIP_HEADER, data, trailer);
}

/**
 * A zip file whose parts are streamed under one budget. fflate's reader is not used: it checks no checksums,
 * and cannot both pick a part from the directory and stop inside it.
 */
export class Archive {
  private readonly entries: Map<string, Entry>;
  private bytesLeft: number = LIMITS.workbookBytes;

  constructor(bytes: Uint8Array) {
    try {
      this.entries = readDirectory(bytes);
    } catch (error) {
      throw error instanceof RangeError ? damaged('its zip directory points outside the file') : error;
    }
  }

  has(name: string): boolean {
    return this.entries.has(partKey(name));
  }

  /** Refuses at once, by its stated size, a part that is to be read whole. */
  checkSize(name: string): void {
    if (this.entry(name).size > this.bytesLeft) throw workbookTooLarge();
  }

  async *chunks(name: string): AsyncGenerator<Uint8Array> {
    const entry = this.entry(name);
    if (entry.isEncrypted) throw unsupported('an encrypted zip archive', 'Save a copy with no password.');
    if (entry.method !== STORED && entry.method !== DEFLATED) throw unsupported('zipped by an unusual method');
    if (entry.size >= SEE_ZIP64) throw workbookTooLarge();
    let size = 0;
    for await (const chunk of entry.method === STORED ? slices(entry.data, CHUNK_BYTES) : inflate(entry)) {
      size += chunk.length;
      this.bytesLeft -= chunk.length;
      if (size > entry.size) throw damaged('a part is bigger than the zip directory says');
      if (this.bytesLeft < 0) throw workbookTooLarge();
      yield chunk;
    }
  }

  private entry(name: string): Entry {
    const entry = this.entries.get(partKey(name));
    if (entry === undefined) throw damaged('a part of the workbook is missing');
    return entry;
  }
}

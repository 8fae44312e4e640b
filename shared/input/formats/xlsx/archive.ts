import type { Buffer } from 'node:buffer';
import { InputError } from '../../../model/diagnostics.ts';
import { LIMITS } from '../../../model/size-limits.ts';
import { asBuffer, startsWith } from '../bytes.ts';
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
function widen(values: number[], extra: Buffer): number[] {
  if (!values.includes(SEE_ZIP64)) return values;
  let at = 0;
  while (extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  let index = 0;
  return values.map((value) => (value === SEE_ZIP64 ? Number(extra.readBigUInt64LE(at + 4 + 8 * index++)) : value));
}

/** Offsets are those of the zip format's central directory. */
function readDirectory(zip: Buffer): Map<string, Entry> {
  const end = zip.lastIndexOf('PK\x05\x06');
  if (end < 0) throw damaged('its zip directory is missing');
  let at = zip.readUInt32LE(end + 16);
  if (at === SEE_ZIP64) at = Number(zip.readBigUInt64LE(Number(zip.readBigUInt64LE(end - 12)) + 48));

  const entries = new Map<string, Entry>();
  while (startsWith(zip, 'PK\x01\x02', at) && entries.size < MAX_ENTRIES) {
    const nameEnd = at + 46 + zip.readUInt16LE(at + 28);
    const extraEnd = nameEnd + zip.readUInt16LE(at + 30);
    const narrow = [zip.readUInt32LE(at + 24), zip.readUInt32LE(at + 20), zip.readUInt32LE(at + 42)];
    const [size, zippedSize, local] = widen(narrow, zip.subarray(nameEnd, extraEnd));
    const dataStart = local + 30 + zip.readUInt16LE(local + 26) + zip.readUInt16LE(local + 28);
    entries.set(partKey(zip.toString('utf8', at + 46, nameEnd)), {
      method: zip.readUInt16LE(at + 10),
      isEncrypted: (zip.readUInt16LE(at + 8) & 1) === 1,
      checksum: zip.readUInt32LE(at + 16),
      size,
      data: zip.subarray(dataStart, dataStart + zippedSize),
    });
    at = extraEnd + zip.readUInt16LE(at + 32);
  }
  return entries;
}

function partKey(name: string): string {
  return name.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();
}

function* slices(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

/** Framed as gzip, an entry has its checksum and size checked by zlib. */
function inflate({ data, checksum, size }: Entry): AsyncGenerator<Uint8Array> {
  const trailer = asBuffer(new Uint8Array(8));
  trailer.writeUInt32LE(checksum, 0);
  trailer.writeUInt32LE(size, 4);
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
      this.entries = readDirectory(asBuffer(bytes));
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
    for await (const chunk of entry.method === STORED ? slices(entry.data) : inflate(entry)) {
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

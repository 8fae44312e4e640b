import { lastIndexOf, startsWith, textOf } from './bytes.ts';
import { unsupported } from './refusals.ts';

export const SAVE_AS_XLSX = 'Open it in a spreadsheet program and save it as xlsx or CSV.';
const ENCRYPTED_IN_UTF16 = [...'EncryptedPackage'].join('\0');
const USE_GZIP = 'Upload the job file itself, or compress it with gzip.';

const SIGNATURES: [signature: string, kind: string, remedy?: string][] = [
  ['%PDF-', 'a PDF document'],
  ['{\\rtf', 'a rich text document'],
  ['\x89PNG', 'a picture'],
  ['\xff\xd8\xff', 'a picture'],
  ['GIF87a', 'a picture'],
  ['GIF89a', 'a picture'],
  ['PAR1\x15', 'a Parquet file'],
  ['SQLite format 3\0', 'a SQLite database'],
  ['\x1f\x8b', 'gzipped twice', 'Compress it only once.'],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd', USE_GZIP],
  ['\xfd7zXZ', 'compressed with xz', USE_GZIP],
  ['BZh91AY', 'compressed with bzip2', USE_GZIP],
  ['7z\xbc\xaf', 'a 7-Zip archive', USE_GZIP],
  ['Rar!\x1a', 'a RAR archive', USE_GZIP],
];

/** Names the binary formats that people upload by mistake. */
export function refuseForeignBytes(bytes: Uint8Array): void {
  if (startsWith(bytes, '\xd0\xcf\x11\xe0')) {
    throw lastIndexOf(bytes, ENCRYPTED_IN_UTF16) >= 0
      ? unsupported('an encrypted workbook', 'Save a copy with no password or sensitivity label.')
      : unsupported('in an old Office format, such as .xls', SAVE_AS_XLSX);
  }
  if (startsWith(bytes, 'ustar', 257) && bytes.subarray(0, 257).includes(0)) {
    throw unsupported('a tar archive', USE_GZIP);
  }
  for (const [signature, kind, remedy] of SIGNATURES) if (startsWith(bytes, signature)) throw unsupported(kind, remedy);
}

/** Many business systems export a web page or XML under the name .xls. */
export function refuseMarkup(text: Uint8Array): void {
  if (/^\s*<(?:\?xml|!doctype|html|head|meta|table)\b/i.test(textOf(text, 0, 256))) {
    throw unsupported('a web page or XML', SAVE_AS_XLSX);
  }
}

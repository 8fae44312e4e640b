import { LIMITS } from '../limits.ts';
import { startsWith } from './bytes.ts';
import { openCsv } from './csv.ts';
import { decodeText } from './encoding.ts';
import { refuseForeignBytes, refuseMarkup } from './foreign.ts';
import { textTooLarge } from './refusals.ts';
import type { Table, TableOptions } from './table.ts';

async function openUnzipped(_key: string, bytes: Uint8Array, options: TableOptions): Promise<Table> {
  refuseForeignBytes(bytes);
  const { text, encoding } = await decodeText(bytes, options);
  refuseMarkup(text);
  const table = openCsv(text, options);
  table.reading.encoding = encoding;
  return table;
}

/** Opens a job file as rows of cells. Content decides the format; the name only settles doubt. */
export async function openTable(key: string, bytes: Uint8Array, options: TableOptions): Promise<Table> {
  if (bytes.length > LIMITS.textBytes) throw textTooLarge();
  if (!startsWith(bytes, '\x1f\x8b')) return openUnzipped(key, bytes, options);
  const { gunzip } = await import('./gzip.ts');
  const table = await openUnzipped(key, await gunzip(bytes, options), options);
  table.reading.gzip = true;
  return table;
}

import { LIMITS } from '../../model/size-limits.ts';
import { startsWith, textOf } from './bytes.ts';
import { openCsv } from './csv.ts';
import { decodeText } from './encoding.ts';
import { refuseForeignBytes, refuseMarkup } from './foreign.ts';
import { FULL_SCORE } from './header.ts';
import { withoutFences } from './markdown.ts';
import { textTooLarge } from './refusals.ts';
import type { Table, TableOptions } from './table.ts';

const JSON_NAME = /\.(?:json|jsonl|ndjson)(?:\.gz)?$/i;
/** A bracket alone is not enough: a table may begin with a title or header such as [Job]. */
const JSON_START = /^\s*(?:\{\s*["}]|\[\s*(?:\{|\[\s*["\d[]|\]\s*$))/;

async function openText(key: string, text: Uint8Array, options: TableOptions): Promise<Table> {
  const start = textOf(text, 0, 4096);
  if (!JSON_START.test(start)) {
    if (!JSON_NAME.test(key) || start.trim() === '') return openCsv(text, options);
    // A table under the wrong name is still a table. Anything else is broken JSON.
    const table = /^\s*[[{/]/.test(start) ? undefined : openCsv(text, options);
    if (table !== undefined && options.headerScore(table.header) === FULL_SCORE) return table;
  }
  const { openJson } = await import('./json.ts');
  return openJson(text, options);
}

async function openUnzipped(key: string, bytes: Uint8Array, options: TableOptions): Promise<Table> {
  if (startsWith(bytes, 'PK\x03\x04') || startsWith(bytes, 'PK\x05\x06')) {
    const { openXlsx } = await import('./xlsx/xlsx.ts');
    return openXlsx(bytes, options);
  }
  refuseForeignBytes(bytes);
  const { text, encoding } = await decodeText(bytes, options);
  refuseMarkup(text);
  const table = await openText(key, withoutFences(text, options), options);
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

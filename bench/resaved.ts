import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { number, row, text, workbook } from '../test/shared/input/formats/workbooks.ts';

function asWorkbook(csv: string): Uint8Array {
  const cellOf = (cell: string): string => (/^\d+$/.test(cell) ? number(cell) : text(cell));
  const lines = csv.trimEnd().split('\n');
  return workbook([{ rows: lines.map((line) => row(...line.split(',').map(cellOf))).join('') }]);
}

const SAVERS: Record<string, (csv: string) => Uint8Array> = {
  'csv.gz': (csv) => gzipSync(csv, { level: 1 }),
  'utf16.csv': (csv) => Buffer.from(`\ufeff${csv}`, 'utf16le'),
  xlsx: asWorkbook,
};

/** The same plain file in the other containers, by file name ending. */
export function resaved(plain: string): [ending: string, path: string][] {
  const csv = readFileSync(plain, 'utf8');
  return Object.entries(SAVERS).map(([ending, save]) => {
    writeFileSync(`${plain}.${ending}`, save(csv));
    return [ending, `${plain}.${ending}`];
  });
}

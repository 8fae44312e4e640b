import { Diagnostics, InputError } from '../model/diagnostics.ts';
import type { Settings } from '../model/settings-schema.ts';
import { cellTexts, isBlank } from './formats/bytes.ts';
import { FULL_SCORE } from './formats/header.ts';
import { openTable } from './formats/open.ts';
import { headerScore } from './headers/score.ts';

/** The top of a file as it stands, before any meaning is given to it. */
export interface FilePreview {
  /** Empty if the file cannot be opened at all. */
  header: string[];
  headerLine?: number;
  /** Each at least as long as the header. Blank rows are left out. */
  readonly rows: string[][];
  /** The line of each row. */
  readonly lines: number[];
  /** A workbook's sheets; empty for other formats. */
  sheets: string[];
  /** The sheet shown. */
  sheet?: string;
}

const anyHeader = (cells: string[]): number => (cells.filter(Boolean).length > 1 ? FULL_SCORE : 0);

export async function previewTable(
  source: { readonly key: string; readonly bytes: Uint8Array },
  settings: Settings,
  rowCount: number,
  score = (cells: string[]): number => headerScore(cells, settings.columns),
): Promise<FilePreview> {
  const preview: FilePreview = { header: [], rows: [], lines: [], sheets: [] };
  try {
    const { header, headerLine, rows, reading } = await openTable(source.key, source.bytes, {
      headerScore: score,
      sheet: settings.sheet,
      encoding: settings.encoding,
      reserve: () => {},
      diagnostics: new Diagnostics(),
      onSheets: (names) => Object.assign(preview, { sheets: names }),
    });
    Object.assign(preview, { header, headerLine }, reading.sheet !== undefined && { sheet: reading.sheet });
    while (preview.rows.length < rowCount && rows.next()) {
      if (isBlank(rows, 0, rows.count)) continue;
      const cells = cellTexts(rows);
      preview.rows.push([...cells, ...header.slice(cells.length).fill('')]);
      preview.lines.push(rows.line);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Where the sheet is in doubt, the likeliest is better than none.
    const sheet = error.diagnostic.choices?.[0].sheet;
    if (sheet !== undefined && sheet !== settings.sheet) return previewTable(source, { ...settings, sheet }, rowCount);
    // A bad row has ended the search for a header.
    if (preview.header.length === 0 && score !== anyHeader) return previewTable(source, settings, rowCount, anyHeader);
  }
  return preview;
}

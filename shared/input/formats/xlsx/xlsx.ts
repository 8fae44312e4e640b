import { InputError, quote } from '../../../model/diagnostics.ts';
import { LIMITS } from '../../../model/size-limits.ts';
import { offering } from '../../remedies.ts';
import { FULL_SCORE, type HeaderCandidate, HeaderSearch, isLikelier } from '../header.ts';
import { cellTooLong, emptyFile } from '../refusals.ts';
import type { Table, TableOptions } from '../table.ts';
import { turnedTable } from '../turned.ts';
import { type SheetListener, SheetReader } from './sheet-reader.ts';
import { SheetRows } from './sheet-rows.ts';
import { readWorkbook, type Sheet, type Workbook } from './workbook.ts';
import { readXml } from './xml.ts';

const MAX_NAMES_LISTED = 20;
/** Bounds the text that the search for a header decodes from one sheet. */
const HEAD_BYTES = 2 ** 20;

interface SheetHead extends Sheet {
  header: HeaderCandidate;
  hasRows: boolean;
  failure?: InputError;
}

function listNames(sheets: Sheet[]): string {
  const names = sheets.slice(0, MAX_NAMES_LISTED).map(({ name }) => quote(name));
  return names.join(', ') + (sheets.length > names.length ? ' and more' : '');
}

function choicesOf(sheets: Sheet[]): { sheet: string }[] {
  return sheets.slice(0, MAX_NAMES_LISTED).map(({ name }) => ({ sheet: name }));
}

/** Reads only as far as the first row under the header. An empty sheet has no head. */
async function readHead(book: Workbook, sheet: Sheet, options: TableOptions): Promise<SheetHead | undefined> {
  const search = new HeaderSearch(options);
  let cells: string[] = [];
  let decoded = 0;
  const listener: SheetListener = {
    isDone: false,
    cell(line, column, text): void {
      if (column >= LIMITS.columns || decoded > HEAD_BYTES) return;
      if (book.texts.end(text) - book.texts.start(text) > LIMITS.cellBytes) throw cellTooLong(line);
      cells[column] = book.texts.text(text);
      decoded += cells[column].length;
    },
    endRow(line): void {
      const row = Array.from(cells, (cell) => cell ?? '');
      cells = [];
      if (!search.isOver) search.offer(row, line);
      else if (row.some((cell) => cell.trim() !== '')) listener.isDone = true;
      listener.isDone ||= decoded > HEAD_BYTES;
    },
  };
  await readXml(book.archive, sheet.part, new SheetReader(book, listener));
  if (!listener.isDone) search.tryOnSide();
  const { best, failure } = search;
  return best && { ...sheet, header: best, hasRows: listener.isDone || best.turned !== undefined, failure };
}

function sheetNamed({ sheets }: Workbook, wanted: string): Sheet {
  const fold = (name: string): string => name.trim().normalize().toLowerCase();
  const sheet = sheets.find(({ name }) => name === wanted) ?? sheets.find(({ name }) => fold(name) === fold(wanted));
  if (sheet !== undefined) return sheet;
  throw new InputError({
    code: 'sheet_not_found',
    ...offering(
      `The workbook has no sheet named ${quote(wanted)}. Set "sheet" to one of ${listNames(sheets)}, for example`,
      choicesOf(sheets),
    ),
  });
}

function chooseSheet(heads: SheetHead[], { diagnostics }: TableOptions): SheetHead {
  const withHeader = heads.filter(({ header }) => header.score === FULL_SCORE);
  const withJobs = withHeader.filter(({ hasRows }) => hasRows);
  const visible = withJobs.filter(({ isHidden }) => !isHidden);
  const choices = visible.length > 0 ? visible : withJobs;
  if (choices.length > 1) {
    throw new InputError({
      code: 'ambiguous_sheet',
      ...offering(
        `Several sheets hold jobs: ${listNames(choices)}. Name the one to schedule in the "sheet" setting`,
        choicesOf(choices),
      ),
    });
  }
  const hidden = withJobs.filter(({ isHidden }) => isHidden);
  if (hidden.length > 0) {
    const outcome = `${quote(choices[0].name)} was read. The "sheet" setting chooses another`;
    diagnostics.warn({
      code: 'hidden_sheet',
      ...offering(`Hidden sheets hold jobs: ${listNames(hidden)}. ${outcome}`, choicesOf(hidden)),
    });
  }
  return choices[0] ?? heads.reduce((best, head) => (isLikelier(head.header, best.header) ? head : best));
}

export async function openXlsx(bytes: Uint8Array, options: TableOptions): Promise<Table> {
  const book = await readWorkbook(bytes, options);
  options.onSheets?.(book.sheets.map(({ name }) => name));
  const heads: SheetHead[] = [];
  for (const sheet of options.sheet === undefined ? book.sheets : [sheetNamed(book, options.sheet)]) {
    const head = await readHead(book, sheet, options);
    if (head !== undefined) heads.push(head);
  }
  if (heads.length === 0) throw emptyFile(options.sheet === undefined ? 'workbook' : 'sheet');

  const { name, part, header, failure } = chooseSheet(heads, options);
  if (failure !== undefined) throw failure;
  const reading = { format: 'xlsx', gzip: false, sheet: name } as const;
  if (header.turned !== undefined) return turnedTable(header, reading, options);
  const rows = new SheetRows(book.texts, header, options);
  book.archive.checkSize(part);
  await readXml(book.archive, part, new SheetReader(book, rows));
  return {
    header: header.cells,
    headerLine: header.line,
    rows,
    rowsAtMost: rows.rowCount,
    reading,
  };
}

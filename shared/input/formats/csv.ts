import { indexOfByte } from '#platform/bytes';
import { InputError } from '../../model/diagnostics.ts';
import { cellTexts, countLineEnds, lineAt, textOf } from './bytes.ts';
import { CsvRows } from './csv-rows.ts';
import { FULL_SCORE, type HeaderCandidate, HeaderSearch, isLikelier } from './header.ts';
import { emptyFile } from './refusals.ts';
import type { Table, TableOptions } from './table.ts';
import { turnedTable } from './turned.ts';

const SEPARATORS = [',', ';', '\t', '|'];
/** Bounds the search for the header, which may be made once for each separator. */
const HEAD_BYTES = 2 ** 20;
const FIRST_LINE_BYTES = 2048;
const QUOTES_WARNED_OF = 10;

interface Trial {
  separator: string;
  header: HeaderCandidate | undefined;
  failure?: InputError;
  isBuried?: boolean;
}

function trySeparator(text: Uint8Array, separator: string, firstLine: number, options: TableOptions): Trial {
  const rows = new CsvRows(text.subarray(0, HEAD_BYTES), separator);
  const search = new HeaderSearch(options);
  try {
    while (!search.isOver && rows.next()) if (rows.line >= firstLine) search.offer(cellTexts(rows), rows.line);
    if (text.length <= HEAD_BYTES) search.tryOnSide();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // A long quoted cell may just run past the end of the head.
    const isCutShort =
      search.best !== undefined && text.length > HEAD_BYTES && rows.line > lineAt(text, HEAD_BYTES / 2);
    if (!isCutShort) return { separator, header: search.best, failure: error };
  }
  const { best, failure } = search;
  return { separator, header: best, failure, isBuried: failure !== undefined };
}

function trySeparators(text: Uint8Array, options: TableOptions): Trial[] {
  const [firstLine] = textOf(text, 0, FIRST_LINE_BYTES).split(/[\r\n]/, 1);
  // Excel's `sep=;` line.
  const declared = /^"?sep=([\t !#-~])"?[\t ,;|]*$/i.exec(firstLine)?.[1];
  if (declared !== undefined) return [trySeparator(text, declared, 2, options)];

  // Most files begin with a header that has only one kind of separator.
  const inFirstLine = SEPARATORS.filter((separator) => firstLine.includes(separator));
  const obvious = inFirstLine.length === 1 ? trySeparator(text, inFirstLine[0], 1, options) : undefined;
  if (obvious?.header?.score === FULL_SCORE && obvious.header.line === 1) return [obvious];
  const head = text.subarray(0, HEAD_BYTES);
  return SEPARATORS.filter((separator) => separator === ',' || indexOfByte(head, separator.charCodeAt(0)) >= 0).map(
    (separator) => (separator === obvious?.separator ? obvious : trySeparator(text, separator, 1, options)),
  );
}

/** Reads delimited UTF-8, with the separator under which the header makes most sense. */
export function openCsv(text: Uint8Array, options: TableOptions): Table {
  const trials = trySeparators(text, options);
  const { separator, header, failure } = trials.reduce((best, trial) =>
    trial.header !== undefined && isLikelier(trial.header, best.header) ? trial : best,
  );
  if (header?.score !== FULL_SCORE) {
    // What stopped the search may be hiding the real header, so it is the more useful error.
    const cause =
      failure ??
      trials.find((trial) => trial.isBuried || trial.failure?.diagnostic.code === 'too_many_columns')?.failure;
    if (cause !== undefined) throw cause;
  }
  if (header === undefined) throw emptyFile();
  const reading = { format: 'csv', gzip: false, separator } as const;
  if (header.turned !== undefined) return turnedTable(header, reading, options);

  const rows = new CsvRows(text, separator);
  while (rows.line < header.line && rows.next());
  rows.startHere();
  rows.onCellOfLines = watchForSwallowedRows(separator, header.cells.length, options);
  return {
    header: header.cells,
    headerLine: header.line,
    rows,
    rowsAtMost: countLineEnds(text) + 1 - header.line,
    reading,
  };
}

/** Two stray quotes, such as ditto marks, make valid CSV in which the rows between them are one cell. */
function watchForSwallowedRows(
  separator: string,
  width: number,
  { diagnostics }: TableOptions,
): CsvRows['onCellOfLines'] {
  const warnedLines = new Set<number>();
  return (text, cell, line) => {
    const lines = text
      .split(/\r\n|[\r\n]/)
      .slice(1)
      .map((inner) => inner.split(separator));
    const isRow = (cells: string[], count: number): boolean =>
      cells.length === count && count > 1 && cells.some((inner) => /^\d/.test(inner));
    const whole = lines.slice(0, -1).filter((cells) => cells.join('') !== '');
    const last = lines[lines.length - 1];
    const looksLikeRows =
      whole.length > 0
        ? whole.every((cells) => isRow(cells, width))
        : isRow(last, cell + 1) || (cell === 0 && isRow(text.split(/[\r\n]/)[0].split(separator), width));
    if (!looksLikeRows || warnedLines.has(line) || warnedLines.size === QUOTES_WARNED_OF) return;
    warnedLines.add(line);
    const message = `A quote (") opens here and closes on line ${line + lines.length}, so what look like rows between are one cell, and not jobs. If they are jobs, remove both quotes.`;
    diagnostics.warn({ code: 'swallowed_rows', message, line });
  };
}

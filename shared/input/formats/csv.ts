import { InputError } from '../../model/diagnostics.ts';
import { cellTexts, countLineEnds, lineAt, textOf } from './bytes.ts';
import { CsvRows } from './csv-rows.ts';
import { FULL_SCORE, type HeaderCandidate, HeaderSearch, isLikelier } from './header.ts';
import { emptyFile } from './refusals.ts';
import type { Table, TableOptions } from './table.ts';

const SEPARATORS = [',', ';', '\t', '|'];
/** Bounds the search for the header, which is made once for each separator. */
const HEAD_BYTES = 2 ** 20;

interface Trial {
  separator: string;
  header: HeaderCandidate | undefined;
  failure?: InputError;
}

/** Excel's `sep=;` first line. */
function declaredSeparator(text: Uint8Array): string | undefined {
  return /^"?sep=([\t !#-~])"?[\t ,;|]*(?:[\r\n]|$)/i.exec(textOf(text, 0, 2048))?.[1];
}

function trySeparator(text: Uint8Array, separator: string, firstLine: number, options: TableOptions): Trial {
  const rows = new CsvRows(text.subarray(0, HEAD_BYTES), separator);
  const search = new HeaderSearch(options);
  try {
    while (!search.isOver && rows.next()) if (rows.line >= firstLine) search.offer(cellTexts(rows), rows.line);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // A long quoted cell may just run past the end of the head.
    const isCutShort =
      search.best !== undefined && text.length > HEAD_BYTES && rows.line > lineAt(text, HEAD_BYTES / 2);
    if (!isCutShort) return { separator, header: search.best, failure: error };
  }
  return { separator, header: search.best };
}

/** Reads delimited UTF-8, with the separator under which the header makes most sense. */
export function openCsv(text: Uint8Array, options: TableOptions): Table {
  const declared = declaredSeparator(text);
  const trials =
    declared === undefined
      ? SEPARATORS.map((separator) => trySeparator(text, separator, 1, options))
      : [trySeparator(text, declared, 2, options)];
  const { separator, header, failure } = trials.reduce((best, trial) =>
    trial.header !== undefined && isLikelier(trial.header, best.header) ? trial : best,
  );
  if (header?.score !== FULL_SCORE) {
    // What stopped the search may be hiding the real header, so it is the more useful error.
    const cause = failure ?? trials.find((trial) => trial.failure?.diagnostic.code === 'too_many_columns')?.failure;
    if (cause !== undefined) throw cause;
  }
  if (header === undefined) throw emptyFile();

  const rows = new CsvRows(text, separator);
  while (rows.line < header.line && rows.next());
  return {
    header: header.cells,
    headerLine: header.line,
    rows,
    rowsAtMost: countLineEnds(text) + 1 - header.line,
    reading: { format: 'csv', gzip: false, separator },
  };
}

import { quote } from '../../model/diagnostics.ts';
import { cellTexts } from '../formats/bytes.ts';
import type { Table } from '../formats/table.ts';
import { unitNamed, unitOfCell } from '../values/units.ts';
import { titleOf } from './claims.ts';
import { holdsDays } from './evidence.ts';
import type { Matching } from './matching.ts';

const JIRA_KEY = /^(?:issuekey|workitemkey|vorgangsschlussel|cledeticket|cleduticket|clavedeincidencia)$/;
const JIRA_OTHERS = /^(?:summary|issueid|workitemid|issuetype|originalestimate|zusammenfassung|resume|resumen)$/;

/** A first row such as `, min, dd.mm.yyyy`, which belongs to the header. */
export function rowOfUnits({ rows, header }: Table): { cells: string[]; line: number } | undefined {
  const cells = rows.next() ? cellTexts(rows).map((cell) => cell.trim().replace(/^[([](.*)[)\]]$/, '$1')) : [];
  const { line } = rows;
  rows.rewind();
  if (cells.some((cell) => /^[+-]?\d/.test(cell))) return undefined;
  const namesUnit = (cell: string, index: number): boolean => {
    const { ranks } = titleOf(header[index] ?? '');
    const isFormat = /^(?:hh?:mm|mm?:ss)(?::ss)?$|^min:se[ck]$/i.test(cell);
    const isUnit = unitOfCell(cell.replace(/^in |\/.*/gi, '')) !== undefined;
    // A job may be called "S", or have "min" in a column of units.
    return (isFormat || isUnit) && (ranks.id ?? ranks.machine ?? ranks.processing_unit ?? ranks.status) === undefined;
  };
  const isLength = (index: number): boolean => {
    const { ranks } = titleOf(header[index] ?? '');
    return (ranks.processing_time ?? ranks.time_per_piece) !== undefined;
  };
  const lengths = [...header.keys()].filter(isLength);
  return (lengths.length > 0 ? lengths : [...cells.keys()]).some((index) => namesUnit(cells[index] ?? '', index))
    ? { cells, line }
    : undefined;
}

/** In "Processing time (P), Due date (D)", the D is a textbook's symbol, and not days. */
export function dropSymbols(matching: Matching): void {
  const due = matching.holderOf('due_date');
  const length = matching.holderOf('processing_time');
  if (due?.letter?.toLowerCase() !== 'd' || length?.notation.unit !== undefined) return;
  const isSymbol = (letter?: string): boolean => letter !== undefined && unitNamed(letter.toLowerCase()) === undefined;
  const others = [length, matching.holderOf('release_date')];
  if (others.some((one) => isSymbol(one?.letter)) || (due.letter === 'D' && due.text !== due.text.toUpperCase())) {
    matching.amend('due_date', { unit: undefined });
  }
}

/** Jira writes estimates in seconds, and a due day as its first moment. */
export function noticeJira(matching: Matching): void {
  const has = (name: RegExp): boolean => matching.all.some(({ words }) => name.test(words.join('')));
  const due = matching.holderOf('due_date');
  const length = matching.holderOf('processing_time');
  if (due === undefined || !has(JIRA_KEY) || !has(JIRA_OTHERS) || !holdsDays(matching, due)) return;
  matching.amend('due_date', { midnightIsWholeDay: true });
  const bare =
    length === undefined || length.notation.unit !== undefined
      ? []
      : matching.sample.filled(length.index).filter((text) => /^[\d.]+$/.test(text));
  // Jira keeps whole minutes, so a 4 was typed by hand.
  const isInSeconds = bare.length > 0 && 2 * bare.filter((text) => Number(text) % 60 === 0).length > bare.length;
  if (isInSeconds) matching.amend('processing_time', { impliedUnit: 'seconds' });
  const hasMidnights = matching.sample
    .filled(due.index)
    .some((text) => /(?:12:00(?::00)? ?am|[ T]0?0:00(?::00)?)$/i.test(text));
  const readings = [
    ...(isInSeconds ? [`numbers in ${quote(length?.text ?? '')} are seconds`] : []),
    ...(hasMidnights ? ['a due date at midnight means that whole day'] : []),
  ];
  if (readings.length > 0)
    matching.warn(
      'jira_export',
      isInSeconds && length ? length : due,
      `This is a Jira export, so ${readings.join(', and ')}`,
    );
}

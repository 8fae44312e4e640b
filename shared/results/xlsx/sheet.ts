import { MS_PER, type Timeline } from '../../model/time.ts';

/** Indices into the cell formats of `STYLES`. */
const STYLE = { header: 1, dateTime: 2 } as const;
/** Format 22 is built in: each Excel shows it as its own region writes a date and time. */
export const STYLES = `<styleSheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts><fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders><cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/><xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/><xf numFmtId="22" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/></cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;

/** Excel's day number of 1 January 1970. */
const UNIX_EPOCH_DAY = 25_569;
/** Excel's day numbers are right from 1 March 1900 to the end of 9999. */
const [FIRST_DAY, END_DAY] = [61, 2_958_466];
const MAX_CHARACTERS = 32_767;
// biome-ignore lint/suspicious/noControlCharactersInRegex: XML cannot hold them, so they take Excel's own escape
const NEEDS_ESCAPE = /[&<>]|[\u0000-\u0008\u000b-\u001f\ufffe\uffff]|_(?=x[\da-fA-F]{4}_)/g;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

export const EMPTY_CELL = '<c/>';

export interface Sheet {
  readonly name: string;
  readonly header: readonly string[];
  /** In characters. */
  readonly widths: readonly number[];
  /** Whether its header gets filter buttons. */
  readonly isFiltered?: boolean;
  /** Runs of rows, each row as its cells' XML. */
  rows(): Iterable<string[]>;
}

/** Typed as text, so it is never taken for a formula, a number or a date. */
export function textCell(text: string, style = ''): string {
  const escaped = text
    .slice(0, MAX_CHARACTERS)
    .replace(NEEDS_ESCAPE, (found) => ENTITIES[found] ?? `_x${found.charCodeAt(0).toString(16).padStart(4, '0')}_`);
  return `<c t="inlineStr"${style}><is><t xml:space="preserve">${escaped}</t></is></c>`;
}

export function numberCell(value: number): string {
  return `<c><v>${value}</v></c>`;
}

/** A spreadsheet has no time zones, so a date is the wall time of the result's. */
export function pointCell(point: number, { zone, ticksPerUnit }: Timeline): string {
  if (zone === undefined) return numberCell(point / ticksPerUnit);
  const wall = point + zone.offsetAt(point);
  const day = wall / MS_PER.days + UNIX_EPOCH_DAY;
  if (day < FIRST_DAY) return textCell(new Date(wall).toISOString().slice(0, -8));
  return `<c s="${STYLE.dateTime}"><v>${Math.min(day, END_DAY - MS_PER.seconds / MS_PER.days)}</v></c>`;
}

export function* sheetXml({ header, widths, isFiltered, rows }: Sheet): Generator<string> {
  const columns = widths.map((width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`);
  const frozen = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  yield `<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetViews><sheetView workbookViewId="0">${frozen}</sheetView></sheetViews><cols>${columns.join('')}</cols><sheetData>`;
  yield `<row r="1">${header.map((name) => textCell(name, ` s="${STYLE.header}"`)).join('')}</row>`;
  let line = 1;
  for (const run of rows()) yield run.map((cells) => `<row r="${++line}">${cells}</row>`).join('');
  yield `</sheetData>${isFiltered ? `<autoFilter ref="A1:${columnName(header.length)}${line}"/>` : ''}</worksheet>`;
}

function columnName(number: number): string {
  return number === 0 ? '' : columnName(Math.floor((number - 1) / 26)) + String.fromCharCode(65 + ((number - 1) % 26));
}

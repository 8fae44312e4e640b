import { parseDateText } from './date-text.ts';

/** Spreadsheets and Access put a time without a date on the day before their calendar begins. */
const DAY_ZERO = /^(?:1899-12-3[01]|1900-01-0[01]|1970-01-01)[ T]/;

/** The milliseconds into the day of `14:30`, `2:30 PM`, `14h30`, `14.30`, `1430`, `143000` or `14`. */
export function parseTimeOfDay(cell: string): number | undefined {
  const text = cell
    .replace(DAY_ZERO, '')
    .replace(/^(\d\d?)\.(\d\d)(?= |$)/, '$1:$2')
    .replace(/^(\d\d?)(\d\d)(\d\d)$/, (whole, ...parts) => (whole.length > 4 ? parts.slice(0, 3).join(':') : whole))
    .replace(/^(\d\d?)(\d\d)$/, '$1:$2')
    .replace(/^(\d\d?) ?(?:h|uhr)?$/i, '$1:00');
  const date = parseDateText(`2000-01-01 ${text}`);
  return date?.offset === undefined && !Number.isNaN(date?.time) ? date?.time : undefined;
}

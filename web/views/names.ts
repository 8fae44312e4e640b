import { COLUMNS, type ColumnName } from '../../shared/model/columns.ts';
import type { Settings } from '../../shared/model/settings-schema.ts';

export const UNITS = { seconds: 'Seconds', minutes: 'Minutes', hours: 'Hours', days: 'Days' };
export const DATE_ORDERS = {
  dmy: 'Day first (31/12/2027)',
  mdy: 'Month first (12/31/2027)',
  ymd: 'Year first (27/12/31)',
};
export const DECIMAL_MARKS = { '.': 'Decimal point (1.5)', ',': 'Decimal comma (1,5)' };

const PHRASES: { [Key in keyof Settings]?: (value: NonNullable<Settings[Key]>) => string } = {
  unit: (unit) => `Times are ${unit}`,
  dueUnit: (unit) => `Due dates are ${unit}`,
  dateOrder: (order) => DATE_ORDERS[order],
  decimalMark: (mark) => DECIMAL_MARKS[mark],
  hoursPerDay: (hours) => `A day is ${hours} hours`,
  daysPerWeek: (days) => `A week is ${days} days`,
  sheet: (name) => `Sheet “${name}”`,
  skipStatuses: (states) => (states.length > 0 ? `Leave out: ${states.join(', ')}` : 'Keep every row'),
  runningStatuses: (states) => (states.length > 0 ? `Running: ${states.join(', ')}` : 'No job is running'),
  defaultProcessingTime: (time) => (time === 'skip' ? 'Leave those rows out' : `Give those rows ${time}`),
  columns: (columns) =>
    Object.entries(columns)
      .map(([name, header]) => {
        const title = COLUMNS[name as ColumnName].title.toLowerCase();
        return header === null ? `No column is the ${title}` : `“${header}” is the ${title}`;
      })
      .join('; '),
};

/** Settings as the answer to a question. */
export function describeChoice(choice: Settings): string {
  const phraseOf = ([key, value]: [string, unknown]): string =>
    PHRASES[key as keyof Settings]?.(value as never) ??
    `${key}: ${typeof value === 'string' ? value : JSON.stringify(value)}`;
  return Object.entries(choice).map(phraseOf).join('; ');
}

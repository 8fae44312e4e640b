import type { JSX } from 'preact';
import { type ColumnName, JOB_COLUMNS } from '../../shared/model/columns.ts';
import type { Settings } from '../../shared/model/settings-schema.ts';
import { printable } from '../../shared/model/text.ts';
import { type Change, listOf, numberOrText, reassigned } from '../state/settings.ts';
import type { Answer } from '../worker/protocol.ts';
import { SelectField, TextField } from './fields.tsx';
import { DATE_ORDERS, DECIMAL_MARKS, UNITS } from './names.ts';

export interface FormProps {
  readonly answer: Answer;
  readonly settings: Settings;
  readonly change: Change;
}

const CELL_LENGTH = 40;

const shown = (cell = ''): string => printable(cell.length > CELL_LENGTH ? `${cell.slice(0, CELL_LENGTH)}…` : cell);

/** The file's first rows, under what each column was taken for. */
export function Preview({ answer: { preview, summary }, settings, change }: FormProps): JSX.Element | null {
  const headers = [...preview.header.entries()].filter(([, header]) => header.trim() !== '');
  if (headers.length === 0) return null;
  const meaningOf = (header: string): string =>
    Object.entries({ ...summary.columns, ...settings.columns }).find(([, text]) => text === header.trim())?.[0] ?? '';
  const assign = (header: string, name: string): void =>
    change({ columns: reassigned(settings.columns ?? {}, summary.columns, header.trim(), name as ColumnName) });
  return (
    <div class="scrolls">
      <table class="preview">
        <caption>Your columns, and what each was taken for</caption>
        <thead>
          <tr>
            {headers.map(([index, header]) => (
              <th key={index} scope="col" class={meaningOf(header) ? 'used' : ''}>
                <label class="field">
                  {shown(header)}
                  <select
                    value={meaningOf(header)}
                    onChange={({ currentTarget }) => assign(header, currentTarget.value)}
                  >
                    <option value="">Not used</option>
                    {JOB_COLUMNS.map(({ name, title }) => (
                      <option key={name} value={name}>
                        {title}
                      </option>
                    ))}
                  </select>
                </label>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {preview.rows.map((row, line) => (
            <tr key={line}>
              {headers.map(([index]) => (
                <td key={index}>{shown(row[index])}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function ReadingForm({ answer: { preview }, settings, change }: FormProps): JSX.Element {
  const sheets = Object.fromEntries(preview.sheets.map((name) => [name, name]));
  const asNumber = (text: string): number | undefined => numberOrText(text.replace(',', '.')) as number | undefined;
  return (
    <div class="fields">
      {preview.sheets.length > 1 && (
        <SelectField
          label="Sheet"
          value={settings.sheet}
          titles={sheets}
          none="The one with jobs"
          onChange={(sheet) => change({ sheet, columns: undefined })}
        />
      )}
      <SelectField
        label="Unit of the times"
        value={settings.unit}
        titles={UNITS}
        onChange={(unit) => change({ unit })}
      />
      <SelectField
        label="Order of dates"
        value={settings.dateOrder}
        titles={DATE_ORDERS}
        onChange={(dateOrder) => change({ dateOrder })}
      />
      <SelectField
        label="Decimals"
        value={settings.decimalMark}
        titles={DECIMAL_MARKS}
        onChange={(decimalMark) => change({ decimalMark })}
      />
      <TextField
        label="Hours in a day of work"
        value={settings.hoursPerDay}
        hint="such as 8"
        onChange={(text) => change({ hoursPerDay: asNumber(text) })}
      />
      <TextField
        label="Days in a week of work"
        value={settings.daysPerWeek}
        hint="such as 5"
        onChange={(text) => change({ daysPerWeek: asNumber(text) })}
      />
      <TextField
        label="Finished states, to leave out"
        value={settings.skipStatuses?.length === 0 ? 'none' : settings.skipStatuses?.join(', ')}
        hint="done, closed, … or none"
        onChange={(text) =>
          change({ skipStatuses: text.trim() === '' ? undefined : text.trim() === 'none' ? [] : listOf(text) })
        }
      />
      <TextField
        label="Time of rows that have none"
        value={settings.defaultProcessingTime}
        hint="such as 2 h, or skip"
        onChange={(text) => change({ defaultProcessingTime: numberOrText(text) })}
      />
      <TextField
        label="Encoding"
        value={settings.encoding}
        hint="such as windows-1250"
        onChange={(text) => change({ encoding: text.trim() || undefined })}
      />
    </div>
  );
}

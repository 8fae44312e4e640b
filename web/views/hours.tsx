import type { JSX } from 'preact';
import type { Settings } from '../../shared/model/settings-schema.ts';
import { listOf, numberOrText, withoutUndefined } from '../state/settings.ts';
import { SelectField, TextField } from './fields.tsx';
import type { FormProps } from './reading.tsx';

type Calendar = Settings['calendar'];

const DAYS = {
  mon: 'Monday',
  tue: 'Tuesday',
  wed: 'Wednesday',
  thu: 'Thursday',
  fri: 'Friday',
  sat: 'Saturday',
  sun: 'Sunday',
};
const DAY_SHIFT = ['08:00-16:00'];
const USUAL_WEEK = { mon: DAY_SHIFT, tue: DAY_SHIFT, wed: DAY_SHIFT, thu: DAY_SHIFT, fri: DAY_SHIFT };
const LATE_MODES = {
  soonest: 'Run as soon as they can',
  last: 'Run as late as their limits allow',
  reject: 'Are turned down',
};

export function hasDates({ summary }: FormProps['answer']): boolean {
  // A file that could not be read may well have dates.
  return typeof summary.onTimeFinish !== 'number';
}

export function HoursForm({ answer, settings, change }: FormProps): JSX.Element {
  const inForce = answer.summary.settings ?? {};
  const isDated = hasDates(answer);
  return (
    <>
      <div class="fields">
        <StartField
          label="Work starts"
          hint={isDated ? 'now' : '0'}
          isDated={isDated}
          start={settings.start}
          onChange={(start) => change({ start })}
        />
        {isDated && (
          <TextField
            label="Time zone"
            value={settings.timeZone ?? inForce.timeZone}
            list="zones"
            onChange={(text) => change({ timeZone: text.trim() || undefined })}
          />
        )}
        <SelectField
          label="Late jobs"
          value={settings.lateJobs === 'append' ? undefined : settings.lateJobs}
          titles={LATE_MODES}
          none="Run after the others"
          onChange={(lateJobs = 'append' as never) => change({ lateJobs })}
        />
        <TextField
          label="Seconds to search at most"
          value={settings.timeLimit}
          hint="30"
          onChange={(text) => change({ timeLimit: numberOrText(text) as number })}
        />
      </div>
      <datalist id="zones">
        {Intl.supportedValuesOf('timeZone').map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
      {isDated && (
        <CalendarFields owner="" calendar={settings.calendar} onChange={(calendar) => change({ calendar })} />
      )}
    </>
  );
}

interface StartProps {
  readonly label: string;
  readonly hint?: string;
  readonly isDated: boolean;
  readonly start: Settings['start'];
  readonly onChange: (start: Settings['start']) => void;
}

export function StartField({ label, hint, isDated, start, onChange }: StartProps): JSX.Element {
  // A picker shows nothing for any other spelling, and the start would seem not to be set.
  const fitsPicker = isDated && (start === undefined || /^\d{4}-\d\d-\d\dT\d\d:\d\d$/.test(String(start)));
  const title = fitsPicker && hint ? `${label} (if empty, ${hint})` : label;
  return (
    <TextField
      label={title}
      type={fitsPicker ? 'datetime-local' : 'text'}
      value={start}
      hint={hint}
      onChange={(text) => onChange(numberOrText(text))}
    />
  );
}

interface CalendarProps {
  /** Tells this calendar's fields from another's. */
  readonly owner: string;
  readonly calendar: Calendar;
  readonly onChange: (calendar: Calendar) => void;
}

export function CalendarFields({ owner, calendar = {}, onChange }: CalendarProps): JSX.Element {
  const { weekly, closed } = calendar;
  const update = (change: Calendar): void => {
    const next = withoutUndefined({ ...calendar, ...change });
    onChange(Object.keys(next).length > 0 ? next : undefined);
  };
  const filled = (text: string): string[] | undefined => (listOf(text).length > 0 ? listOf(text) : undefined);
  return (
    <fieldset>
      <legend>Working hours{owner && ` of ${owner}`}</legend>
      <label class="tick">
        <input
          type="checkbox"
          checked={weekly !== undefined}
          onChange={({ currentTarget }) => update({ weekly: currentTarget.checked ? USUAL_WEEK : undefined })}
        />
        Work in shifts, not around the clock
      </label>
      <div class="fields">
        {weekly &&
          Object.entries(DAYS).map(([day, title]) => (
            <TextField
              key={day}
              label={title}
              value={weekly[day as keyof typeof DAYS]?.join(', ')}
              hint="closed"
              onChange={(text) => update({ weekly: withoutUndefined({ ...weekly, [day]: filled(text) }) })}
            />
          ))}
        <TextField
          label="Holidays"
          value={closed?.join(', ')}
          hint="2027-12-24, 2027-12-31"
          onChange={(text) => update({ closed: filled(text) })}
        />
      </div>
    </fieldset>
  );
}

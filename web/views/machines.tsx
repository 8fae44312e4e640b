import type { JSX } from 'preact';
import type { Settings } from '../../shared/model/settings-schema.ts';
import { printable } from '../../shared/model/text.ts';
import { numberOrText, withoutUndefined } from '../state/settings.ts';
import { TextField } from './fields.tsx';
import { CalendarFields, hasDates, StartField } from './hours.tsx';
import type { FormProps } from './reading.tsx';

type Own = NonNullable<Settings['machines']>[string];

const MAX_LISTED = 50;

export function MachinesForm({ answer, settings, change }: FormProps): JSX.Element {
  const chosen = new Map(Object.entries(settings.machines ?? {}));
  // Those with settings stay listed while the file has an error, so that the error can be mended.
  const names = [...new Set([...answer.machineNames, ...chosen.keys()])];
  const isDated = hasDates(answer);
  const update = (name: string, keys: Own): void => {
    const all = [...new Map(chosen).set(name, withoutUndefined({ ...chosen.get(name), ...keys }))];
    const kept = all.filter(([, own]) => Object.keys(own).length > 0);
    change({ machines: kept.length > 0 ? Object.fromEntries(kept) : undefined });
  };
  const countOf = (text: string): number | undefined => numberOrText(text) as number | undefined;
  return (
    <>
      <div class="fields">
        <TextField
          label={names.length > 0 ? 'Identical machines of each name' : 'Identical machines'}
          value={settings.machineCount}
          hint="1"
          onChange={(text) => change({ machineCount: countOf(text) })}
        />
      </div>
      {names.slice(0, MAX_LISTED).map((name) => {
        const { count, start, calendar } = chosen.get(name) ?? {};
        return (
          <fieldset key={name}>
            <legend class="long">{printable(name) || 'Without a name'}</legend>
            <div class="fields">
              <TextField
                label="How many"
                value={count}
                hint={`${settings.machineCount ?? 1}`}
                onChange={(text) => update(name, { count: countOf(text) })}
              />
              <StartField
                label="Free from"
                isDated={isDated}
                start={start}
                onChange={(point) => update(name, { start: point })}
              />
              {isDated && (
                <label class="tick">
                  <input
                    type="checkbox"
                    checked={calendar !== undefined}
                    onChange={({ currentTarget }) =>
                      update(name, { calendar: currentTarget.checked ? (settings.calendar ?? {}) : undefined })
                    }
                  />
                  Has hours of its own
                </label>
              )}
            </div>
            {calendar && (
              <CalendarFields
                owner={printable(name)}
                calendar={calendar}
                onChange={(own = {}) => update(name, { calendar: own })}
              />
            )}
          </fieldset>
        );
      })}
      {names.length > MAX_LISTED && (
        <p class="note">These are the first {MAX_LISTED}. Set the others in a _settings.json, and open that.</p>
      )}
    </>
  );
}

import type { JSX } from 'preact';
import type { Settings } from '../../shared/model/settings-schema.ts';
import { printable } from '../../shared/model/text.ts';
import type { Summary } from '../../shared/results/summary.ts';
import { type Change, withoutUndefined } from '../state/settings.ts';
import { describeChoice } from './names.ts';

interface QuestionsProps {
  readonly summary: Summary;
  readonly settings: Settings;
  readonly change: Change;
}

const MOST_ASKED = 3;
/** On this page, buttons take the place of settings to paste. */
const SNIPPET = /:? *\{".*\}/;

/** Errors and assumptions that one click settles. */
export function Questions({ summary, settings, change }: QuestionsProps): JSX.Element {
  const problems = summary.errors.length > 0 ? summary.errors : summary.warnings;
  const open = problems.filter(
    ({ code, choices }, at) => choices?.length && problems.findIndex((other) => other.code === code) === at,
  );
  const choose = (choice: Settings): void =>
    change(withoutUndefined({ ...choice, columns: choice.columns && { ...settings.columns, ...choice.columns } }));
  return (
    <>
      {open.slice(0, MOST_ASKED).map(({ code, message, line, column, choices = [] }) => (
        <fieldset key={code} class={summary.errors.length > 0 ? 'question warned' : 'question advice'}>
          <legend class="long">
            {printable([line && `Line ${line}`, column].filter(Boolean).join(', ')) || 'A question'}
          </legend>
          <p class="long">{printable(message.replace(SNIPPET, ''))}</p>
          <p class="buttons">
            {choices.map((choice) => (
              <button key={JSON.stringify(choice)} type="button" onClick={() => choose(choice)}>
                {printable(describeChoice(choice))}
              </button>
            ))}
          </p>
        </fieldset>
      ))}
    </>
  );
}

import type { JSX } from 'preact';
import type { Settings } from '../../shared/model/settings-schema.ts';
import { printable } from '../../shared/model/text.ts';
import { withoutUndefined } from '../state/settings.ts';
import { describeChoice } from './names.ts';
import type { FormProps } from './reading.tsx';

/** On this page, buttons take the place of settings to paste. */
const SNIPPET = /(, set)?:? *\{".*\}/;

function withoutSnippet(message: string): string {
  return message.replace(SNIPPET, (_, lead) => (lead ? ', choose below' : ''));
}

/** Errors and assumptions that one click settles. */
export function Questions({ answer: { summary, questions }, settings, change }: FormProps): JSX.Element {
  const choose = (choice: Settings): void =>
    change(withoutUndefined({ ...choice, columns: choice.columns && { ...settings.columns, ...choice.columns } }));
  return (
    <>
      {questions.map(({ code, message, line, column, choices = [] }) => (
        <fieldset key={code} class={summary.errors.length > 0 ? 'question warned' : 'question advice'}>
          <legend class="long">
            {printable([line && `Line ${line}`, column].filter(Boolean).join(', ')) || 'A question'}
          </legend>
          <p class="long">{printable(withoutSnippet(message))}</p>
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

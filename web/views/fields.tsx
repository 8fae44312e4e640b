import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

interface TextProps {
  readonly label: string;
  readonly value: string | number | undefined;
  readonly hint?: string;
  readonly type?: 'text' | 'datetime-local';
  /** The id of a `datalist`. */
  readonly list?: string;
  readonly onChange: (text: string) => void;
}

/** Reports its text when it is left, or on Enter, so that half a value starts no search. */
export function TextField({ label, value = '', hint, type = 'text', list, onChange }: TextProps): JSX.Element {
  // What is being typed must outlast the redrawing that a search's progress causes.
  const [draft, setDraft] = useState<string>();
  return (
    <label class="field">
      {label}
      <input
        type={type as 'text'}
        value={draft ?? value}
        placeholder={hint}
        list={list}
        onInput={({ currentTarget }) => setDraft(currentTarget.value)}
        onChange={({ currentTarget }) => onChange(currentTarget.value)}
        onBlur={() => setDraft(undefined)}
      />
    </label>
  );
}

interface SelectProps<Value extends string> {
  readonly label: string;
  readonly value: Value | undefined;
  readonly titles: Readonly<Record<Value, string>>;
  /** The title of having no value. */
  readonly none?: string;
  readonly onChange: (value: Value | undefined) => void;
}

export function SelectField<Value extends string>({
  label,
  value,
  titles,
  none = 'From the file',
  onChange,
}: SelectProps<Value>): JSX.Element {
  return (
    <label class="field">
      {label}
      <select
        value={value ?? ''}
        onChange={({ currentTarget }) => onChange((currentTarget.value || undefined) as Value | undefined)}
      >
        <option value="">{none}</option>
        {Object.entries<string>(titles).map(([key, title]) => (
          <option key={key} value={key}>
            {title}
          </option>
        ))}
      </select>
    </label>
  );
}

import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { EXAMPLES, type Example } from '../state/examples.ts';

interface OpenerProps {
  /** The open file's, if there is one. */
  readonly name?: string;
  readonly onFiles: (files: File[]) => void;
  readonly onExample: (example: Example) => void;
}

/** Takes files that are dropped, chosen or pasted, anywhere on the page. */
export function Opener({ name, onFiles, onExample }: OpenerProps): JSX.Element {
  const [isDragging, setDragging] = useState(false);
  const chooser = useRef<HTMLInputElement>(null);
  const openText = (text: string): void => onFiles([new File([text], 'pasted cells')]);

  useEffect(() => {
    const listening = new AbortController();
    const listen = <Name extends keyof DocumentEventMap>(
      name: Name,
      listener: (event: DocumentEventMap[Name]) => void,
    ): void => document.addEventListener(name, listener, { signal: listening.signal });
    listen('dragover', (event) => {
      event.preventDefault();
      setDragging(true);
    });
    listen('dragleave', () => setDragging(false));
    listen('drop', (event) => {
      event.preventDefault();
      setDragging(false);
      onFiles([...(event.dataTransfer?.files ?? [])]);
    });
    listen('paste', (event) => {
      const text = event.clipboardData?.getData('text/plain') ?? '';
      // Excel also offers a picture of the cells, so text comes first. One line is a value for a field, and no table.
      if (event.target instanceof HTMLInputElement && event.target.type !== 'file') return;
      event.preventDefault();
      if (text.trim().includes('\n')) openText(text);
      else if (text === '') onFiles([...(event.clipboardData?.files ?? [])]);
    });
    return () => listening.abort();
  });

  const choose = (
    <>
      <button type="button" class={name ? '' : 'main'} onClick={() => chooser.current?.click()}>
        {name ? 'Open another file' : 'Choose a file'}
      </button>
      <input
        ref={chooser}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget }) => {
          onFiles([...(currentTarget.files ?? [])]);
          currentTarget.value = '';
        }}
      />
    </>
  );
  if (name !== undefined) {
    return (
      <p class={`opened${isDragging ? ' dragging' : ''}`}>
        <b class="long">{name}</b> {choose}
      </p>
    );
  }
  return (
    <>
      <h1>Plan your orders so that the fewest are late</h1>
      <p>All you need is a table with a row for each job: how long it takes, and when it is due.</p>
      <div class={`drop${isDragging ? ' dragging' : ''}`}>
        <p>Drop an Excel, CSV or JSON file here, with its _settings.json if it has one.</p>
        {choose}
        <textarea
          rows={2}
          aria-label="Paste cells from Excel"
          placeholder="Or paste cells from Excel, with their header"
        />
      </div>
      <h2>Or try an example</h2>
      <p class="buttons">
        {EXAMPLES.map((example) => (
          <button key={example.name} type="button" onClick={() => onExample(example)}>
            {example.title}
          </button>
        ))}
      </p>
    </>
  );
}

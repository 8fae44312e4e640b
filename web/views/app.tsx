import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { mergeSettings } from '../../shared/input/settings.ts';
import { Diagnostics } from '../../shared/model/diagnostics.ts';
import type { Settings } from '../../shared/model/settings-schema.ts';
import { printable } from '../../shared/model/text.ts';
import type { Example } from '../state/examples.ts';
import { Opener } from './opener.tsx';
import { Workbench } from './workbench.tsx';

/** Browsers add a number to a name that a download has taken. */
const SETTINGS_NAME = /^_?settings\b.*\.json$/i;

interface Opened {
  readonly file: File;
  readonly isExample: boolean;
  /** Tells one opening from the next. */
  readonly turn: number;
}

export function App(): JSX.Element {
  const [opened, setOpened] = useState<Opened>();
  const [settings, setSettings] = useState<Settings>({});
  const [remark, setRemark] = useState('');
  const open = (file: File, isExample: boolean): void =>
    setOpened((before) => ({ file, isExample, turn: (before?.turn ?? 0) + 1 }));

  const openFiles = async (files: File[]): Promise<void> => {
    const [settingsFile] = files.filter(({ name }) => SETTINGS_NAME.test(name));
    const [file, ...more] = files.filter(({ name }) => !SETTINGS_NAME.test(name));
    setRemark(more.length > 0 ? `The page takes one job file at a time, and opened ${file.name}.` : '');
    if (settingsFile) {
      const diagnostics = new Diagnostics();
      const read = await mergeSettings(
        [{ origin: settingsFile.name, json: new Uint8Array(await settingsFile.arrayBuffer()) }],
        diagnostics,
      );
      if (diagnostics.errors.length > 0) return setRemark(diagnostics.errors[0].message);
      setSettings(read);
      if (!file && !opened) setRemark('The settings are loaded. Now open a job file.');
    } else if (file && opened?.isExample) setSettings({});
    // A copy, because a browser refuses to read again a file that has been saved since.
    if (file) open(new File([await file.arrayBuffer()], file.name), false);
  };
  const openExample = ({ name, text, settings: own }: Example): void => {
    setSettings(own);
    open(new File([text], name), true);
  };
  const onFiles = (files: File[]): void => {
    openFiles(files).catch(() => setRemark('That could not be opened. If it is a folder, open a file in it.'));
  };

  return (
    <>
      <header>
        <b>Moore scheduler</b> <span>Your orders stay in this browser.</span>
      </header>
      <main>
        <Opener name={opened && printable(opened.file.name)} onFiles={onFiles} onExample={openExample} />
        {remark && (
          <p role="alert" class="warned long">
            {printable(remark)}
          </p>
        )}
        {opened && <Workbench key={opened.turn} file={opened.file} settings={settings} onSettings={setSettings} />}
      </main>
    </>
  );
}

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { SETTINGS_FILE } from '../../shared/model/keys.ts';
import { RESULT_FILES } from '../../shared/results/file-names.ts';
import type { Summary } from '../../shared/results/summary.ts';
import { nightlySettings } from '../state/settings.ts';
import { resultFile } from '../state/solver.ts';
import type { Inputs } from '../worker/protocol.ts';

interface DownloadsProps {
  readonly summary: Summary;
  readonly inputs: Inputs;
  /** While a newer result is on its way, a download would not be what the page shows. */
  readonly isBusy: boolean;
}

/** Long enough for a slow disk, or for a planner who is choosing a folder. */
const LINK_MILLISECONDS = 60_000;

export function Downloads({ summary, inputs, isBusy }: DownloadsProps): JSX.Element {
  const [remark, setRemark] = useState('');
  const download = async (name: string): Promise<void> => {
    setRemark(`Preparing ${name}…`);
    try {
      save(name, await resultFile(name));
      setRemark('');
    } catch (error) {
      setRemark(`${name} could not be made: ${(error as Error).message}`);
    }
  };
  const saveSettings = (): void => {
    const text = JSON.stringify(nightlySettings(inputs.settings, summary.settings), null, 2);
    save(SETTINGS_FILE, new Blob([text, '\n'], { type: 'application/json' }));
    const marks = inputs.required.length > 0 ? ' Marked jobs need a column named “required” in the file itself.' : '';
    setRemark(
      `Put ${SETTINGS_FILE} in the folder of such files, and they are read as here. It has no start date, so each run starts at its own time.${marks}`,
    );
  };
  const others = Object.values(summary.files).filter((name) => name !== RESULT_FILES.workbook);
  return (
    <section aria-label="Downloads" class="downloads">
      <p class="buttons">
        <button type="button" class="main" disabled={isBusy} onClick={() => download(RESULT_FILES.workbook)}>
          Download for Excel
        </button>
        {others.map((name) => (
          <button key={name} type="button" disabled={isBusy} onClick={() => download(name)}>
            {name}
          </button>
        ))}
        <button type="button" onClick={saveSettings}>
          {SETTINGS_FILE}
        </button>
        <button type="button" onClick={() => print()}>
          Print
        </button>
      </p>
      <p role="status" class="note">
        {remark}
      </p>
    </section>
  );
}

function save(name: string, blob: Blob): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), LINK_MILLISECONDS);
}

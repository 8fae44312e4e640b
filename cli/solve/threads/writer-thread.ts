import { parentPort } from 'node:worker_threads';
import { explainFault } from '../../faults.ts';
import { pathInside } from '../../out-folder.ts';
import { writeResult } from '../../result-folder.ts';

/** A result whose files lie in a page of shared memory. */
export interface Entry {
  readonly key: string;
  readonly summaryText: string;
  readonly files: readonly (readonly [name: string, from: number, to: number])[];
}

export interface Page {
  readonly memory: SharedArrayBuffer;
  readonly entries: Entry[];
}

/** Writes the results that the main thread has formatted. It answers each page, in turn, with each entry's fault if any. */
export function work(out: string): void {
  let written = Promise.resolve();
  parentPort?.on('message', (page: Page) => {
    written = written.then(async () => parentPort?.postMessage(await writePage(out, page)));
  });
}

async function writePage(out: string, { memory, entries }: Page): Promise<(string | undefined)[]> {
  const faults: (string | undefined)[] = [];
  for (const { key, summaryText, files } of entries) {
    const ready = files.map(([name, from, to]) => ({ name, chunks: () => [new Uint8Array(memory, from, to - from)] }));
    try {
      await writeResult(pathInside(out, key), summaryText, ready);
      faults.push(undefined);
    } catch (error) {
      faults.push(explainFault(error));
    }
  }
  return faults;
}

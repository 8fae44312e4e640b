import { once } from 'node:events';
import { existsSync, realpathSync, statSync } from 'node:fs';
import type { PipelineEvent } from '../../functions/events/schema.ts';
import type { Store } from '../../functions/runtime/config.ts';
import { EXIT, UsageError } from '../exit.ts';
import { makeFolder } from '../output/staging.ts';
import { writingTo } from '../output/write-error.ts';
import { copyAnnounced } from './copy-results.ts';
import { startLocalStack } from './local-stack.ts';
import { printEvent, printGreeting, printProblem, type ServeOptions } from './print.ts';
import { FolderWatch } from './watch.ts';

/** Runs until it is interrupted. */
export async function serveCommand(options: ServeOptions): Promise<number> {
  const { folder, port } = options;
  const out = options.out ?? (folder === undefined ? undefined : 'out');
  checkFolders(folder, out);
  const stopping = new AbortController();
  const { signal } = stopping;
  const stopped = once(signal, 'abort');

  const local = await startLocalStack(port, signal, out);
  const { stack } = local;
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => stopping.abort());
  let announcing = Promise.resolve();
  try {
    printGreeting(stack, { ...options, out });
    const running = local.run(async (event) => {
      if (!signal.aborted) announcing = announce(stack, event, { ...options, out });
      await announcing;
    });
    const watching = folder === undefined ? [] : [new FolderWatch(stack, folder, out).run(signal)];
    await Promise.race([stopped, running, ...watching]);
    return EXIT.ok;
  } finally {
    stopping.abort();
    // So that no result is left half copied.
    await announcing;
    await stack.close();
  }
}

/** Copies first, so that whoever reads the line finds the files. */
async function announce(store: Store, event: PipelineEvent, { out, json }: ServeOptions): Promise<void> {
  try {
    if (out !== undefined) await copyAnnounced(store, event, out);
  } catch (error) {
    printProblem(event.type === 'result' ? event.key : event.id, error);
  }
  printEvent(event, json);
}

function checkFolders(folder: string | undefined, out: string | undefined): void {
  if (folder !== undefined && !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UsageError(`${folder} is not a folder. Name the folder that job files will be saved in.`);
  }
  if (out === undefined) return;
  if (folder !== undefined && existsSync(out) && realpathSync(out) === realpathSync(folder)) {
    throw new UsageError(`${folder} is also --out. Choose another folder for results.`);
  }
  writingTo(out, () => makeFolder(out));
}

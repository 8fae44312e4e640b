import {
  closeSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFile,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { pathInRun, RESULT_FILES, runOf, SUMMARY_FILE } from '../shared/results/file-names.ts';
import type { ResultFile } from '../shared/results/result.ts';

export interface Tidying {
  readonly keepsEarlierRuns: boolean;
}

export type FileToWrite = Pick<ResultFile, 'name' | 'chunks'>;

/** Writes all these files into a folder that has none of their names. */
export type FilesWriter = (folder: string, files: readonly FileToWrite[]) => Promise<void>;

const UNFINISHED = '.summary.json';
/** Below this, handing a write to another thread costs more than it saves. */
const BACKGROUND_BYTES = 512 * 1024;

/** The old summary goes first and the new one comes last, so that a summary never points to a mix of two results. */
export async function writeResult(
  folder: string,
  summaryText: string,
  files: readonly FileToWrite[],
  writer: FilesWriter = writeInTurn,
): Promise<void> {
  const isNew = mkdirSync(folder, { recursive: true }) !== undefined;
  if (!isNew) {
    rmSync(join(folder, SUMMARY_FILE), { force: true });
    removeLeftovers(folder, [], { keepsEarlierRuns: false });
  }
  await writer(folder, files);
  writeFileSync(join(folder, UNFINISHED), summaryText, { flag: 'wx' });
  renameSync(join(folder, UNFINISHED), join(folder, SUMMARY_FILE));
}

/**
 * Removes what any command may have left in a result's folder, but for the `current` paths. Only files with a result's
 * own names go: the folder may also hold the user's notes, or the results of job files nested under this key.
 */
export function removeLeftovers(folder: string, current: readonly string[], { keepsEarlierRuns }: Tidying): void {
  const names = [...Object.values(RESULT_FILES), UNFINISHED];
  const runs = keepsEarlierRuns ? [] : subfolders(folder, 'runs').map((id) => pathInRun(id, ''));
  const earlierRuns = runs.filter((run) => runOf(run + RESULT_FILES.report));
  for (const path of ['', ...earlierRuns].flatMap((prefix) => names.map((name) => prefix + name))) {
    const entry = current.includes(path) ? undefined : lstatSync(join(folder, path), { throwIfNoEntry: false });
    if (entry && !entry.isDirectory()) rmSync(join(folder, path));
  }
  for (const run of earlierRuns.length > 0 ? [...earlierRuns, 'runs'] : []) {
    if (readdirSync(join(folder, run)).length === 0) rmdirSync(join(folder, run));
  }
}

/** Links are not followed, as they may lead out of the folder. */
function subfolders(folder: string, name: string): string[] {
  if (!lstatSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory()) return [];
  const entries = readdirSync(join(folder, name), { withFileTypes: true });
  return entries.filter((entry) => entry.isDirectory()).map((entry) => entry.name);
}

async function writeInTurn(folder: string, files: readonly FileToWrite[]): Promise<void> {
  for (const file of files) await writeChunks(join(folder, file.name), file);
}

/** They take turns: one is filled while Node's thread pool writes the other. */
const buffers: Uint8Array[] = [];

/** One file at a time on each thread, as all share the buffers. */
export async function writeChunks(path: string, file: FileToWrite): Promise<void> {
  let turn = 0;
  const allocate = (size: number): Uint8Array => {
    turn = 1 - turn;
    if (!(buffers[turn]?.length >= size)) buffers[turn] = Buffer.allocUnsafeSlow(size);
    return buffers[turn];
  };
  const descriptor = openSync(path, 'wx');
  let writing: Promise<void> | undefined;
  try {
    for (const chunk of file.chunks(allocate)) {
      await writing;
      if (chunk.length < BACKGROUND_BYTES) writeFileSync(descriptor, chunk);
      else
        writing = new Promise((done, fail) => writeFile(descriptor, chunk, (error) => (error ? fail(error) : done())));
    }
    await writing;
  } finally {
    closeSync(descriptor);
  }
}

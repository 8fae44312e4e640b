import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../shared/model/diagnostics.ts';
import type { EarlierResult, PreviousSource } from '../shared/previous-result.ts';
import { SUMMARY_FILE } from '../shared/results/file-names.ts';
import { UsageError } from './exit.ts';
import { pathInside } from './out-folder.ts';

export interface ResultFolders {
  readonly out?: string;
  readonly previous?: string;
}

export const PREVIOUS_FLAG = [
  '--previous <dir>',
  "plan against this result: one file's folder, or an earlier --out",
] as const;

export function checkPrevious({ previous }: ResultFolders, fileCount: number): void {
  if (previous === undefined) return;
  if (!statSync(previous, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UsageError(`${previous} is not a folder. Give --previous a result's folder, such as out/jobs.csv.`);
  }
  if (fileCount > 1 && readIfFile(join(previous, SUMMARY_FILE))) {
    throw new UsageError(
      `${previous} is the result of one file. Solve one file against it, or name the folder above it.`,
    );
  }
}

/** Where a file's previous plan is: in the folder that `--previous` names, or else under `--out`. */
export function previousOnDisk({ out, previous }: ResultFolders, key: string): PreviousSource | undefined {
  if (previous !== undefined)
    return { isNamed: true, find: () => resultIn(previous) ?? resultIn(pathInside(previous, key)) };
  return out === undefined ? undefined : { find: () => resultIn(pathInside(out, key)) };
}

function resultIn(folder: string): EarlierResult | undefined {
  const summaryPath = join(folder, SUMMARY_FILE);
  const text = readIfFile(summaryPath);
  if (text === undefined) return undefined;
  return {
    summary: parseSummary(text, summaryPath),
    read(path: string): Uint8Array | undefined {
      const bytes = readResultFile(folder, path);
      // The files are the summary's own only as long as it stands.
      if (readIfFile(summaryPath)?.equals(text)) return bytes;
      throw new Error(`Another command replaced ${folder} while it was being read. Solve the file again.`);
    },
  };
}

function parseSummary(text: Buffer, path: string): EarlierResult['summary'] {
  try {
    const summary = JSON.parse(text.toString());
    if (
      typeof summary.source.key === 'string' &&
      Object.values(summary.files).every((file) => typeof file === 'string')
    )
      return summary;
  } catch {
    // Said below, like any other file that is no summary.
  }
  throw new InputError({ code: 'bad_previous', message: `${path} is not a summary.` });
}

/** A file that a summary names. Undefined if it is not there, or not inside the folder. */
export function readResultFile(folder: string, path: string): Buffer | undefined {
  return path.split(/[/\\]/).includes('..') ? undefined : readIfFile(join(folder, path));
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function readIfFile(path: string): Buffer | undefined {
  return isFile(path) ? readFileSync(path) : undefined;
}

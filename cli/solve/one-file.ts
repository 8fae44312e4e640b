import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import type { SettingsLayer } from '../../shared/input/settings.ts';
import { settingsKeysFor } from '../../shared/model/keys.ts';
import { LIMITS, MIB } from '../../shared/model/size-limits.ts';
import { formatSummary } from '../../shared/results/summary.ts';
import { type FileOptions, refuseFile, type SolvedFile, solveSource } from '../../shared/solve-file.ts';
import { previousOnDisk, type ResultFolders } from '../earlier-results.ts';
import { type FoundFile, STANDARD_INPUT } from '../job-files.ts';
import { pathInside } from '../out-folder.ts';
import { type FilesWriter, writeResult } from '../result-folder.ts';

/** What all files of one command share. */
export interface Batch extends ResultFolders {
  readonly overrides?: SettingsLayer;
  readonly settings: readonly FoundFile[];
  readonly now: Date;
  readonly memoryBytes: number;
  readonly isJson: boolean;
}

/** The rest is for Node itself and for other programs. */
const SHARE_OF_MEMORY = 0.75;
const piece = Buffer.allocUnsafeSlow(MIB / 4);

export function memoryAtHand(): number {
  return SHARE_OF_MEMORY * Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
}

/** Solves files. Each settings file is read once. */
export function fileSolver(batch: Batch): (file: FoundFile, options: FileOptions) => Promise<SolvedFile> {
  const { overrides, now, memoryBytes } = batch;
  const settingsFiles = new Map(batch.settings.map((file) => [file.path, file]));
  const layers = new Map<FoundFile, SettingsLayer>();

  function defaultsFor({ key, root }: FoundFile): SettingsLayer[] {
    if (settingsFiles.size === 0) return [];
    const nearest = settingsKeysFor(key)
      .map((each) => settingsFiles.get(join(root, each)))
      .find(Boolean);
    if (nearest === undefined) return [];
    const layer = layers.get(nearest) ?? {
      origin: nearest.key,
      json: readFileSync(nearest.rawPath ? Buffer.from(nearest.rawPath) : nearest.path),
    };
    layers.set(nearest, layer);
    return [layer];
  }

  return async (file, options) => {
    const { key } = file;
    const most = Math.min(LIMITS.textBytes, memoryBytes / 2);
    const bytes = await readAtMost(file, most);
    const message = `The file is over the ${Math.floor(most / MIB)} MiB that can be read here. Split it, for example by machine.`;
    const previousSource = previousOnDisk(batch, key);
    return typeof bytes === 'number'
      ? {
          ...(await refuseFile({ key, size: bytes }, { code: 'too_large', message }, previousSource)),
          cappedBy: 'memory',
        }
      : solveSource(
          { key, bytes },
          { now, defaults: defaultsFor(file), overrides, memoryBytes, previousSource, ...options },
        );
  };
}

export async function store({ out }: Batch, { summary, files }: SolvedFile, writer?: FilesWriter): Promise<void> {
  if (out !== undefined) await writeResult(pathInside(out, summary.source.key), formatSummary(summary), files, writer);
}

/** The bytes, or how many there are if that is too many. */
async function readAtMost({ path, rawPath }: FoundFile, most: number): Promise<Uint8Array | number> {
  if (path === STANDARD_INPUT) return readStandardInput(most);
  const descriptor = openSync(rawPath ? Buffer.from(rawPath) : path, 'r');
  try {
    const { size } = fstatSync(descriptor);
    if (size > most) return size;
    return readInPieces(descriptor, size) ?? readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Fresh memory costs the system more to fill than it costs this program, so the bytes come by way of one small buffer.
 * Undefined if the size says nothing, as for a pipe, or the file has shrunk.
 */
function readInPieces(descriptor: number, size: number): Uint8Array | undefined {
  if (size === 0) return undefined;
  const bytes = Buffer.allocUnsafe(size);
  for (let at = 0; at < size; ) {
    const count = readSync(descriptor, piece, 0, piece.length, at);
    if (count === 0) return undefined;
    at += piece.copy(bytes, at, 0, count);
  }
  return bytes;
}

async function readStandardInput(most: number): Promise<Uint8Array | number> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    if (size <= most) chunks.push(chunk);
  }
  return size > most ? size : Buffer.concat(chunks);
}

import { statSync } from 'node:fs';
import { KIB, MIB } from '../../../shared/model/size-limits.ts';
import type { FoundFile } from '../../job-files.ts';
import type { Batch } from '../one-file.ts';

/** A thread that solves starts cold and compiles everything again, which pays only from about this much work. */
const WORTH_A_HELPER = { files: 250, bytes: 8 * MIB };
/** One that only writes starts sooner. The size is that of a typical file, of some hundred jobs. */
const WORTH_A_WRITER = { files: 150, mostBytesEach: 32 * KIB };
const FILES_SAMPLED = 64;

/** How many threads should solve these files, the main one included, and whether one should only write. */
export function threadsFor(
  files: readonly FoundFile[],
  { out }: Batch,
  most: number,
): { solvers: number; hasWriter: boolean } {
  if (most === 1 || files.length === 1) return { solvers: 1, hasWriter: false };
  const stride = Math.ceil(files.length / FILES_SAMPLED);
  const sample = files.filter((_, index) => index % stride === 0);
  const bytesEach = sample.reduce((sum, file) => sum + sizeOf(file), 0) / sample.length;
  const { length } = files;
  const wanted = Math.floor(length / WORTH_A_HELPER.files) + Math.floor((length * bytesEach) / WORTH_A_HELPER.bytes);
  return {
    solvers: Math.max(1, Math.min(most, length, wanted)),
    hasWriter: out !== undefined && length >= WORTH_A_WRITER.files && bytesEach <= WORTH_A_WRITER.mostBytesEach,
  };
}

/** 0 for a file that is gone, whose fault shows when it is read. */
export function sizeOf({ path }: FoundFile): number {
  try {
    return statSync(path).size;
  } catch {
    return 0;
  }
}

import { sep } from 'node:path';
import { phaseOf } from './staging.ts';

const REMEDIES: Record<string, string> = {
  EACCES: 'you have no permission to write to PATH. Change its permissions, or choose another --out.',
  EPERM: 'PATH may not be changed. Close any program that holds it, change its permissions, or choose another --out.',
  EBUSY: 'another program holds PATH. Close it there, and try again.',
  EROFS: 'its disk is read-only. Choose another --out.',
  ENOSPC: 'the disk is full. Make room, or choose another --out.',
  EDQUOT: 'your share of the disk is used up. Make room, or choose another --out.',
  ELOOP: 'PATH is a link that leads in a circle. Remove it, or choose another --out.',
  ENOENT:
    'a folder on the way is a link to nothing, or another program removed files meanwhile. Try again, or choose another --out.',
  EISDIR: 'PATH is a folder, where a file is needed. Move it, or choose another --out.',
  EEXIST: 'PATH is a file, where a folder for results is needed. Move it, or choose another --out.',
  ENOTDIR: 'a part of PATH is a file, where a folder is needed. Move it, or choose another --out.',
  ENAMETOOLONG: 'the path is too long for this disk. Shorten the names, or choose a shorter --out.',
};

interface SystemError extends NodeJS.ErrnoException {
  /** The target of a rename. */
  readonly dest?: string;
}

/** Words a failure of the file system under `output`. Any other error, such as a download's, is returned as it is. */
export function asWriteError(error: unknown, output: string): unknown {
  if (!(error instanceof Error)) return error;
  const { code = '', syscall, path, dest }: SystemError = error;
  // A failed write to an open file names no path. Nor does one to a socket, which has codes of its own.
  const isOfFile = path !== undefined || (/^(?:write|close)$/.test(syscall ?? '') && !/^E(?:PIPE|CONN)/.test(code));
  if (!isOfFile) return error;
  // Staging folders mean nothing to the user, so the nearest path outside them is named.
  const places = [path, dest].flatMap((each) => (each === undefined ? [] : outsideStaging(each)));
  const place = places.sort((a, b) => b.length - a.length)[0] || output;
  const reason = Object.hasOwn(REMEDIES, code)
    ? REMEDIES[code].replace('PATH', () => place)
    : `${error.message}. Check the disk, or choose another --out.`;
  return new Error(`cannot write to ${output}: ${reason}`, { cause: error });
}

/** Runs `write`, and words its failure as one to write to `output`. */
export function writingTo<T>(output: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    throw asWriteError(error, output);
  }
}

function outsideStaging(path: string): string {
  const parts = path.split(sep);
  const first = parts.findIndex(phaseOf);
  return first < 0 ? path : parts.slice(0, first).join(sep);
}

const REMEDIES: Record<string, string> = {
  EACCES: 'you have no permission for PATH. Change its permissions, or leave it out.',
  EPERM: 'you have no permission for PATH. Close any program that holds it, or change its permissions.',
  EBUSY: 'another program holds PATH. Close it there, and try again.',
  ELOOP: 'PATH is a link that leads in a circle. Mend or remove it.',
  ENOENT: 'PATH is gone, or is a link to nothing. Mend or remove it.',
  ENOSPC: 'the disk is full. Make room, and try again.',
  EDQUOT: 'your share of the disk is used up. Make room, and try again.',
  EISDIR: 'PATH is a folder that cannot be listed, or stands where a file should be. Check it.',
  ENOTDIR: 'a part of PATH is a file, where a folder is needed. Check the path.',
  ENAMETOOLONG: 'PATH is too long for this disk. Shorten the names.',
};

/** A failure of the file system in plain words, with what to do. One under --out arrives worded by `asWriteError`. */
export function explainFault(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { code = '', path = 'the file' } = error as NodeJS.ErrnoException;
  return Object.hasOwn(REMEDIES, code) ? REMEDIES[code].replace('PATH', () => path) : error.message;
}

import { lstatSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { writingTo } from './output/write-error.ts';

/** The path for a key below a folder. Throws rather than lead outside it, by `..` or by a link. */
export function pathInside(outDir: string, key: string): string {
  let path = resolve(outDir);
  let exists = true;
  for (const part of key.split('/')) {
    if (part === '..' || part.includes(sep) || part.includes('\0')) {
      throw new Error(`The key ${JSON.stringify(key)} is not a path inside ${outDir}.`);
    }
    path = join(path, part);
    const entry: ReturnType<typeof lstatSync> = exists
      ? writingTo(outDir, () => lstatSync(path, { throwIfNoEntry: false }))
      : undefined;
    if (entry?.isSymbolicLink()) throw new Error(`${path} is a link. Remove it, or choose another --out.`);
    exists = entry !== undefined;
  }
  return path;
}

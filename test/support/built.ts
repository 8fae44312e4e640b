import { chmodSync, existsSync, mkdtempSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';

/** A `dist` folder that has these parts of the build. All test files share it, and a part is built on first use. */
export async function built(...parts: string[]): Promise<string> {
  const dist = inject('dist');
  const missing = parts.filter((part) => !existsSync(join(dist, part)));
  if (missing.length === 0) return dist;
  const { build } = await import('../../scripts/build/parts.ts');
  const staging = mkdtempSync(join(dist, '.staging-'));
  await build(staging, missing);
  // Some tests run the command as another user.
  chmodSync(dist, 0o755);
  for (const part of missing) {
    try {
      renameSync(join(staging, part), join(dist, part));
    } catch (error) {
      // Another worker may have built it meanwhile.
      if (!existsSync(join(dist, part))) throw error;
    }
  }
  return dist;
}

/** The built command starts several times sooner than its sources. `built.test.ts` holds the two to the same answers. */
export async function builtCommand(): Promise<string> {
  return join(await built('cli'), 'cli/main.js');
}

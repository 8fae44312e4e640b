import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { promisify } from 'node:util';
import { type Files, ROOT } from './output.ts';

const RELATIVE_IMPORT = /(?<=(?:from |import\()['"])(\.[^'"]*)\.ts(?=['"])/g;

const known = new Map<string, Promise<Files>>();

/** The declarations that a consumer of `entry` can reach, under `types/`. Each entry is compiled once. */
export function declarations(entry: string): Promise<Files> {
  const files = known.get(entry) ?? reachableFrom(entry);
  known.set(entry, files);
  return files;
}

async function reachableFrom(entry: string): Promise<Files> {
  const emitted = mkdtempSync(join(tmpdir(), 'moore-types-'));
  try {
    await emit(entry, emitted);
    const files: Files = new Map();
    const modules = new Set([entry.replace(/\.ts$/, '')]);
    for (const module of modules) {
      const text = readFileSync(join(emitted, `${module}.d.ts`), 'utf8');
      for (const [, path] of text.matchAll(RELATIVE_IMPORT)) modules.add(posix.join(posix.dirname(module), path));
      files.set(`types/${module}.d.ts`, text.replace(RELATIVE_IMPORT, '$1.js'));
    }
    return files;
  } finally {
    rmSync(emitted, { recursive: true, force: true });
  }
}

async function emit(entry: string, outDir: string): Promise<void> {
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  const language = '--strict --target es2023 --module nodenext --types node --allowImportingTsExtensions';
  // Checking is `npm run typecheck`'s job.
  const output = '--ignoreConfig --declaration --emitDeclarationOnly --stripInternal --noCheck --rootDir .';
  const flags = `${language} ${output}`.split(' ');
  await promisify(execFile)(process.execPath, [tsc, ...flags, '--outDir', outDir, entry], { cwd: ROOT }).catch(
    (error) => Promise.reject(new Error(`tsc failed on ${entry}:\n${error.stdout}${error.stderr}`)),
  );
}

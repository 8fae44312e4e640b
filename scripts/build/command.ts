import type { Plugin } from 'esbuild';
import { bundle, LAZY_ESM, NOTICES, selfContained } from './bundle.ts';
import type { Files } from './output.ts';
import { buildPage } from './page.ts';

/**
 * `solve` is run once for each small file, so its start counts. One CommonJS file loads sooner than the two dozen
 * modules that it shares with the other commands. Node 20 has no compile cache.
 */
const LAUNCHER = `#!/usr/bin/env node
require('node:module').enableCompileCache?.();
if (process.argv[2] === 'solve') require('./solve/main.js');
else import('./commands.mjs');
`;

/** The installed command carries the page, as it has no bundler. */
const builtPage: Plugin = {
  name: 'built-page',
  setup(plugin): void {
    plugin.onLoad({ filter: /scripts.build.page\.ts$/ }, async () => ({
      contents: `export const buildPage = async () => ${JSON.stringify(await buildPage())};`,
    }));
  },
};

/** Commander asks for it at once, but spawns only for subcommands in other files. It brings all of Node's networking. */
const withoutChildProcess: Plugin = {
  name: 'without-child-process',
  setup(plugin): void {
    plugin.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      importer.includes('commander') ? { path: 'child_process', namespace: 'unused' } : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
  },
};

async function solveFiles(): Promise<Files> {
  const files = await selfContained('main', 'cli/solve/main.ts', {
    format: 'cjs',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.filename': '__filename' },
    plugins: [withoutChildProcess],
  });
  files.delete(NOTICES);
  return new Map([...files].map(([name, code]) => [`solve/${name}`, code]));
}

export async function commandFiles(): Promise<Files> {
  const [solve, commands] = await Promise.all([
    solveFiles(),
    // It holds every package, so its notices stand for all.
    bundle({ commands: 'cli/main.ts' }, { ...LAZY_ESM, outExtension: { '.js': '.mjs' }, plugins: [builtPage] }),
  ]);
  return new Map([['main.js', LAUNCHER], ...solve, ...commands]);
}

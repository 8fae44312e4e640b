import { join, relative, sep } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { escapeMatches } from '../../shared/model/text.ts';
import { VERSION } from '../../shared/version.ts';
import { licenceNotices } from './notices.ts';
import { type Files, ROOT } from './output.ts';

const FOR_NODE: BuildOptions = { platform: 'node', target: 'node20' };

/**
 * Bundled CommonJS packages still call require() for Node's own modules. There is no `import.meta.url` once a user has
 * bundled this code again as CommonJS, and for those modules any path will do.
 */
const REQUIRE =
  "import{createRequire as __requireAt}from'node:module';const require=__requireAt(import.meta.url??process.execPath);";

/** Each `import()` becomes a file of its own, which costs nothing until it is needed. */
export const LAZY_ESM: BuildOptions = {
  format: 'esm',
  splitting: true,
  chunkNames: 'chunks/[name]-[hash]',
  banner: { js: REQUIRE },
};

/** Only fauxqs's persistence, which stays off, uses node:sqlite, and Node 20 lacks it. */
const withoutSqlite: Plugin = {
  name: 'without-sqlite',
  setup(plugin): void {
    plugin.onResolve({ filter: /^node:sqlite$/ }, () => ({ path: 'sqlite', namespace: 'absent' }));
    plugin.onLoad({ filter: /./, namespace: 'absent' }, () => ({ contents: 'export const DatabaseSync = undefined;' }));
  },
};

/** The rest of package.json would be dead weight, and any edit to it would redeploy every handler. */
const versionOnly: Plugin = {
  name: 'version-only',
  setup(plugin): void {
    const manifest = { contents: JSON.stringify({ version: VERSION }), loader: 'json' } as const;
    plugin.onLoad({ filter: /package\.json$/ }, ({ path }) => (path === join(ROOT, 'package.json') ? manifest : null));
  },
};

/**
 * `x.source.ts` stands for the bundle of `x.ts`, as text, from which a thread can start wherever the code ends up.
 * What went into those bundles is added to `inputs`.
 */
function threadSources({ platform, target, minify }: BuildOptions, inputs: string[]): Plugin {
  return {
    name: 'thread-sources',
    setup(plugin): void {
      plugin.onLoad({ filter: /\.source\.ts$/ }, async ({ path }) => {
        const files = await compile(
          { thread: path.replace('.source', '') },
          { platform, target, minify, format: 'iife' },
          inputs,
        );
        return { contents: files.get('thread.js'), loader: 'text' };
      });
    },
  };
}

export const NOTICES = 'THIRD-PARTY-NOTICES.txt';

/** Returns the bundle, with the licences of the packages that went into it. */
export async function bundle(entryPoints: Record<string, string>, options: BuildOptions): Promise<Files> {
  const inputs: string[] = [];
  const files = await compile(entryPoints, { ...FOR_NODE, ...options }, inputs);
  return files.set(NOTICES, licenceNotices(inputs));
}

/**
 * As `bundle`, with each `import()` of a file in shared/ or cli/ bundled as a file that is whole by itself. Shared chunks
 * would cut the code that every run needs into pieces that are slow to load, and one file for all would make its
 * constants variables, which slows the loops over rows.
 */
export async function selfContained(name: string, entry: string, options: BuildOptions): Promise<Files> {
  const entries = new Map([[name, entry]]);
  const extension = options.outExtension?.['.js'] ?? '.js';
  const apart: Plugin = {
    name: 'parts-apart',
    setup(plugin): void {
      plugin.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
        const source = join(resolveDir, path);
        const part = relative(ROOT, source).replace(/\.ts$/, '').replaceAll(sep, '-');
        if (kind !== 'dynamic-import' || !/^(?:shared|cli)-/.test(part)) return undefined;
        entries.set(part, source);
        return { path: `./${part}${extension}`, external: true };
      });
    },
  };
  const inputs: string[] = [];
  const files: Files = new Map();
  const own = { ...FOR_NODE, ...options, chunkNames: '[name]-[hash]', plugins: [apart, ...(options.plugins ?? [])] };
  for (const [part, source] of entries) {
    for (const [path, code] of await compile({ [part]: source }, own, inputs)) files.set(path, code);
  }
  return files.set(NOTICES, licenceNotices(inputs));
}

async function compile(entryPoints: Record<string, string>, options: BuildOptions, inputs: string[]): Promise<Files> {
  const outdir = join(ROOT, 'dist');
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints,
    outdir,
    bundle: true,
    // The AWS SDK's ES modules can be tree-shaken, and its CommonJS cannot.
    mainFields: options.platform === 'browser' ? ['browser', 'module', 'main'] : ['module', 'main'],
    // Names stay, so that stack traces read without source maps.
    minifyWhitespace: true,
    lineLimit: 160,
    legalComments: 'none',
    logLevel: 'silent',
    ...options,
    plugins: [withoutSqlite, versionOnly, threadSources(options, inputs), ...(options.plugins ?? [])],
    metafile: true,
    write: false,
  });
  inputs.push(...Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs)));
  return new Map(outputFiles.map((file) => [relative(outdir, file.path), inAscii(withoutUnusedRequire(file.text))]));
}

function withoutUnusedRequire(code: string): string {
  const rest = code.replace(`${REQUIRE}\n`, '');
  return /\brequire(?:\(|\.\w|!==)/.test(rest) ? code : rest;
}

/** esbuild escapes strings but not regular expressions, and one wide character doubles the time to read a file. */
function inAscii(code: string): string {
  return escapeMatches(code, /[\u0080-\uffff]/g);
}

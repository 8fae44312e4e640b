import { join } from 'node:path';
import type { BuildOptions } from 'esbuild';
import { FUNCTIONS } from '../../functions/deployment.ts';
import { bundle, LAZY_ESM, selfContained } from './bundle.ts';
import { commandFiles } from './command.ts';
import { declarations } from './declarations.ts';
import { type Files, replaceFolder } from './output.ts';

/** CommonJS loads in every kind of CDK app, and under Jest, which `cdk init` sets up. */
const CDK_COMMONJS: BuildOptions = {
  format: 'cjs',
  external: ['aws-cdk-lib', 'constructs'],
  define: { 'import.meta.dirname': '__dirname' },
};

const BROWSER_ESM: BuildOptions = { ...LAZY_ESM, banner: {}, platform: 'browser', target: 'es2022' };

/** Each part is one folder of the output. */
const PARTS: Record<string, () => Promise<Files>> = {
  cli: async () => withModuleType('commonjs', await commandFiles()),
  library: async () =>
    withModuleType('module', await withTypes('shared/index.ts', selfContained('index', 'shared/index.ts', LAZY_ESM))),
  'library-commonjs': async () => withModuleType('commonjs', await typedBundle('shared/index.ts', { format: 'cjs' })),
  'library-browser': async () => withModuleType('module', await bundle({ index: 'shared/index.ts' }, BROWSER_ESM)),
  client: async () => withModuleType('module', await typedBundle('client/index.ts', LAZY_ESM)),
  'client-commonjs': async () => withModuleType('commonjs', await typedBundle('client/index.ts', { format: 'cjs' })),
  cdk: async () => withModuleType('commonjs', await typedBundle('infra/index.ts', CDK_COMMONJS)),
  app: async () => withModuleType('commonjs', await bundle({ main: 'infra/main.ts' }, CDK_COMMONJS)),
  handlers,
  schemas: async () => (await import('./schemas.ts')).jsonSchemas(),
};

export const PART_NAMES = Object.keys(PARTS);

/** Builds every part it can, then reports all that failed. */
export async function build(outDir: string, parts: readonly string[] = PART_NAMES): Promise<void> {
  const unknown = parts.filter((part) => !PART_NAMES.includes(part));
  if (unknown.length > 0) throw new Error(`No part is called ${unknown[0]}. Choose from ${PART_NAMES.join(', ')}.`);
  const results = await Promise.allSettled(
    parts.map(async (part) => replaceFolder(join(outDir, part), await PARTS[part]())),
  );
  const failures = results.flatMap((result, index) =>
    result.status === 'rejected' ? [`${parts[index]}: ${result.reason.message}`] : [],
  );
  if (failures.length > 0) throw new Error(failures.join('\n'));
}

function typedBundle(entry: string, options: BuildOptions): Promise<Files> {
  return withTypes(entry, bundle({ index: entry }, options));
}

async function withTypes(entry: string, bundling: Promise<Files>): Promise<Files> {
  const [code, types] = await Promise.all([bundling, declarations(entry)]);
  return new Map([...code, ...types]);
}

/** A folder a function, each complete, so that changing one handler redeploys only that one. */
async function handlers(): Promise<Files> {
  const files: Files = new Map();
  const options: BuildOptions = { ...LAZY_ESM, target: 'node24', outExtension: { '.js': '.mjs' } };
  await Promise.all(
    Object.values(FUNCTIONS).map(async ({ folder }) => {
      const bundled = await selfContained('index', `functions/${folder}/handler.ts`, options);
      for (const [name, text] of bundled) files.set(join(folder, name), text);
    }),
  );
  return files;
}

/** Lets the folder load the same way wherever it is put. */
function withModuleType(type: 'module' | 'commonjs', files: Files): Files {
  return files.set('package.json', `${JSON.stringify({ type })}\n`);
}

import { globSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

const SHARED = ['shared/model', 'shared/core', 'shared/input', 'shared/planning', 'shared/results', 'shared/platform'];
/** What each room may import besides itself. The first that a path starts with is its room. */
const MAY_IMPORT = {
  'shared/core': [],
  'shared/model': ['shared/core/support/calendar'],
  'shared/platform': [],
  'shared/input': ['shared/model', 'shared/core/support/calendar', 'shared/core/support/indices', 'shared/platform'],
  'shared/planning': ['shared/model', 'shared/core', 'shared/platform'],
  'shared/results': ['shared/model', 'shared/planning/plan.ts', 'shared/platform', 'shared/version'],
  // It must not share the solvers' mistakes.
  'shared/verify': ['shared/model', 'shared/input', 'shared/results/summary', 'shared/core/support/bisect'],
  'shared/library': [...SHARED, 'shared/solve-file', 'shared/previous-result'],
  'shared/version': ['package.json'],
  shared: [],
  functions: ['shared'],
  client: ['shared', 'functions'],
  web: ['shared', 'examples'],
  infra: ['shared/model', 'shared/input/time-settings', 'functions'],
  'cli/page': ['cli', 'scripts/build/page'],
  cli: ['shared', 'functions', 'client'],
};
/** The packages that shared/ may use, all of which run in a browser. */
const BROWSER_SAFE = /^(zod|saxen|fflate)\b/;

const imports = globSync('{shared,functions,client,web,infra,cli}/**/*.{ts,tsx}').flatMap((file) =>
  [...readFileSync(file, 'utf8').matchAll(/(?:from |import\(|^import )'([^']+)'/gm)].map(([, target]) => ({
    file,
    target,
  })),
);

test('imports point one way', () => {
  const wrong = imports.filter(({ file, target }) => {
    const path = target.startsWith('.') ? posix.join(posix.dirname(file), target) : target.replace('#', 'shared/');
    const room = Object.keys(MAY_IMPORT).find((name) => file.startsWith(name));
    return path !== target && ![room, ...MAY_IMPORT[room]].some((allowed) => path.startsWith(allowed));
  });
  expect(imports.length).toBeGreaterThan(500);
  expect(wrong).toEqual([]);
});

test('no file imports itself by way of others', () => {
  const targets = Map.groupBy(
    imports.filter(({ target }) => target.startsWith('.')),
    ({ file }) => file,
  );
  const cleared = new Set();
  const cycles = [];
  const visit = (file, path) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    else if (!cleared.has(file)) {
      for (const { target } of targets.get(file) ?? []) visit(posix.join(posix.dirname(file), target), [...path, file]);
      cleared.add(file);
    }
  };
  for (const file of targets.keys()) visit(file, []);
  expect(cycles).toEqual([]);
});

test('shared/ needs nothing that a browser lacks, but in its Node platform', () => {
  const portable = (file) => file.startsWith('shared/') && !file.startsWith('shared/platform/node/');
  expect(
    imports.filter(({ file, target }) => portable(file) && !/^[.#]/.test(target) && !BROWSER_SAFE.test(target)),
  ).toEqual([]);
  const code = (file) => readFileSync(file, 'utf8').replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, '');
  expect(
    globSync('shared/**/*.ts').filter((file) => portable(file) && /\b(Buffer|process)\.\w+\(?/.test(code(file))),
  ).toEqual([]);
});

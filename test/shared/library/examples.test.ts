import { globSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as library from '../../../shared/index.ts';

const AsyncFunction = (async () => {}).constructor;
const examples = globSync('shared/**/*.ts').flatMap((file) =>
  [...readFileSync(file, 'utf8').matchAll(/@example\n((?: \* .*\n)+) \*\/\nexport (?:async )?\w+\*? (\w+)/g)].map(
    ([, code, name]) => ({
      name,
      code: code.replace(/^ \* /gm, ''),
    }),
  ),
);

test('each export has an example', () => {
  expect(new Set(examples.map(({ name }) => name))).toEqual(new Set(Object.keys(library)));
});

test.each(examples)('the example of $name prints what it says', async ({ code }) => {
  const printed = [];
  const scope = { ...library, console: { log: (...values) => printed.push(values.join(' ')) } };
  await new AsyncFunction(...Object.keys(scope), code)(...Object.values(scope));
  expect(printed).toEqual([...code.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, text]) => text));
});

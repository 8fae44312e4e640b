import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

test.each(['deploy', 'construct', 'client'])(
  'the code in %s.md is the files that are compiled or run by tests',
  (page) => {
    const blocks = [...read(`docs/${page}.md`).matchAll(/(?:\(code\/([\w.-]+)\):\n\n)?```ts\n(.*?)```/gs)];
    expect(blocks).not.toEqual([]);
    for (const [, file, code] of blocks) expect(code).toBe(read(`docs/code/${file}`));
  },
);

test('every prop is documented', () => {
  const props = [...read('infra/props.ts').matchAll(/readonly (\w+)\?/g)].map(([, name]) => name);
  expect(props).not.toEqual([]);
  expect(props.filter((name) => !read('docs/construct.md').includes(`\`${name}\``))).toEqual([]);
});

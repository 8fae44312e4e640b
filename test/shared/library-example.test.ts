import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';

test("the manual's example is the file that runs, and prints what its comments say", async () => {
  const code = readFileSync('docs/code/library.ts', 'utf8');
  expect(readFileSync('docs/library.md', 'utf8')).toContain(code);
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  await import('../../docs/code/library.ts');
  expect(log.mock.calls.map(String)).toEqual(code.match(/(?<=\/\/ ).*/g));
});

import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';

/** Provides the empty folder in which `built.ts` keeps this run's builds. */
export function setup(project: TestProject): () => void {
  const dist = mkdtempSync(join(tmpdir(), 'moore-dist-'));
  const remove = (): void => rmSync(dist, { recursive: true, force: true });
  project.provide('dist', dist);
  project.onTestsRerun(() => {
    remove();
    mkdirSync(dist);
  });
  return remove;
}

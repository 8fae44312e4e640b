import { join } from 'node:path';

/** This file runs bundled, from dist/cdk or dist/app, with the prebuilt handlers beside it. */
export function handlerFolder(name: string): string {
  return join(import.meta.dirname, '..', 'handlers', name);
}

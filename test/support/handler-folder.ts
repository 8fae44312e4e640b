/** Stands in for infra/handler-folder.ts, which works only in a build. vitest.config.ts makes the exchange. */
import { join } from 'node:path';

let dist: string | undefined;

/** Where only the template matters, any small folder will do, which spares a build. */
export const handlerFolder = (name: string): string =>
  dist === undefined ? import.meta.dirname : join(dist, 'handlers', name);

/** Constructs that `define` creates get the real handlers from this build. */
export function withBuiltHandlers<T>(built: string, define: () => T): T {
  dist = built;
  try {
    return define();
  } finally {
    dist = undefined;
  }
}

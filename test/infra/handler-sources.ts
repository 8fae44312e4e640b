import { join } from 'node:path';

/** Stands in for infra/handler-folder.ts where only the template matters, which spares a build. */
export const handlerFolder = () => join(import.meta.dirname, '../../functions');

import * as modules from 'node:module';
import { isMainThread, Worker, workerData } from 'node:worker_threads';

/** What a thread can be for. Each is loaded only on its thread. */
const ROLES = {
  helper: () => import('./helper.ts'),
  writer: () => import('./writer-thread.ts'),
  largeFile: () => import('./large-file-worker.ts'),
};

type Role = keyof typeof ROLES;
type Brief<Name extends Role> = Parameters<Awaited<ReturnType<(typeof ROLES)[Name]>>['work']>[0];

/** Undefined where no thread may start. The main thread can do every role's work itself. */
export function startThread<Name extends Role>(role: Name, brief: Brief<Name>): Worker | undefined {
  try {
    // A thread runs this very file, which the bundler therefore needs no name for.
    return new Worker(import.meta.filename, { workerData: { role, brief }, execArgv: [] });
  } catch {
    return undefined;
  }
}

if (!isMainThread && workerData?.role in ROLES) {
  // Node 20 has no compile cache.
  const { enableCompileCache }: Partial<typeof modules> = modules;
  enableCompileCache?.();
  void ROLES[workerData.role as Role]().then(({ work }) => work(workerData.brief));
}

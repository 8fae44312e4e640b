import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { FUNCTIONS, type FunctionName } from '../../functions/deployment.ts';

export interface RunningFunction {
  /** CPU time since the bundle was loaded, and the process's peak memory. */
  readonly used: { cpuMs: number; peakKb: number };
  invoke<Result>(event: object): Promise<Result>;
  stop(): void;
}

/** A bundled handler in a process of its own, so that the services that it calls are not counted. */
export async function startFunction(
  dist: string,
  name: FunctionName,
  env: NodeJS.ProcessEnv,
): Promise<RunningFunction> {
  const bundle = join(dist, 'handlers', FUNCTIONS[name].folder, 'index.mjs');
  const child = fork(join(import.meta.dirname, 'function-main.ts'), [bundle, name], {
    env,
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  const crashed = new Promise<never>((_, reject) => {
    child.on('exit', (code) => code && reject(new Error(`The ${name} function ended with ${code}.`)));
  });
  const nextMessage = async () => (await Promise.race([once(child, 'message'), crashed]))[0];
  await nextMessage();
  const used = { cpuMs: 0, peakKb: 0 };
  return {
    used,
    async invoke(event) {
      child.send(event);
      const { result, ...figures } = await nextMessage();
      Object.assign(used, figures);
      return result;
    },
    stop: () => void child.disconnect(),
  };
}

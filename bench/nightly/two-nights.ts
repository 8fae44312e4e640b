import { runNight, type StepInvoker } from '../../cli/embedded/night.ts';
import { STEP_FUNCTIONS } from '../../functions/nightly/steps.ts';
import { solveSource } from '../../shared/solve-file.ts';
import { handlerEnvironment } from '../handler-environment.ts';
import type { Contestant, Sample } from '../measure.ts';
import { startFunction } from './function.ts';
import { LargeBucket } from './large-bucket.ts';

/** The bundled sweep, wait and digest functions. Its time is their CPU time, and its memory that of the largest. */
export function twoNights(dist: string, files: number): Contestant {
  return { name: `${files.toLocaleString('en')} files`, maxRuns: 1, run: () => run(dist, files) };
}

async function run(dist: string, files: number): Promise<Sample> {
  const { summary } = await solveSource({ key: 'orders.csv', bytes: Buffer.from('id,p,d\na,5,6\nb,4,8\n') });
  const bucket = new LargeBucket(files, summary);
  const endpoint = await bucket.listen();
  const start = (name: 'sweep' | 'wait' | 'digest') => startFunction(dist, name, handlerEnvironment(endpoint));
  const functions = { sweep: await start('sweep'), wait: await start('wait'), digest: await start('digest') };
  const cpuMs = (): number => Object.values(functions).reduce((sum, { used }) => sum + used.cpuMs, 0);
  let longestMs = 0;
  const invoke: StepInvoker = async (step, state) => {
    const began = performance.now();
    return functions[STEP_FUNCTIONS[step]].invoke<typeof state>({ step, state }).finally(() => {
      longestMs = Math.max(longestMs, performance.now() - began);
    });
  };
  try {
    const began = performance.now();
    const notes: string[] = [];
    for (const night of ['New', 'Unchanged']) {
      const before = cpuMs();
      bucket.calls.clear();
      const state = { executionName: night, startedAt: new Date().toISOString(), waitSeconds: 0 };
      const { digestKey, enqueued } = await runNight(invoke, state, async () => undefined);
      const digest = JSON.parse(`${bucket.read(digestKey)}`);
      const isRight = digest.files.length === files && digest.totals.byStatus.optimal === files;
      if (!isRight || enqueued !== (night === 'New' ? files : 0))
        throw new Error(`The digest of ${files} files is wrong.`);
      const calls = [...bucket.calls]
        .filter(([, count]) => count >= files / 2000)
        .map(([kind, count]) => `${kind} ${(count / files).toFixed(3)}`);
      notes.push(`${night}, a file: ${((cpuMs() - before) / files).toFixed(2)} ms of CPU, ${calls.join(', ')}.`);
    }
    const peaks = Object.entries(functions).map(([name, { used }]) => `${name} ${Math.round(used.peakKb / 1024)}`);
    notes.push(`Peak MB: ${peaks.join(', ')}. Longest invocation: ${(longestMs / 1000).toFixed(1)} s.`);
    const peakKb = Math.max(...Object.values(functions).map(({ used }) => used.peakKb));
    return { ms: performance.now() - began, solveMs: cpuMs(), peakKb, note: notes.join(' ') };
  } finally {
    for (const { stop } of Object.values(functions)) stop();
    bucket.close();
  }
}

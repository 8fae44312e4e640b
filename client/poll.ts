import { setTimeout as sleep } from 'node:timers/promises';

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 10_000;

/** Asks ever less often, and a last time at the deadline. Gives the last answer, final or not. */
export async function pollUntil<T>(
  ask: () => Promise<T>,
  isFinal: (answer: T) => boolean,
  timeoutSeconds: number,
  signal?: AbortSignal,
): Promise<T> {
  const deadline = Date.now() + timeoutSeconds * 1000;
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(1.5 * pause, LONGEST_PAUSE_MS)) {
    signal?.throwIfAborted();
    const answer = await ask();
    const left = deadline - Date.now();
    if (isFinal(answer) || !(left > 0)) return answer;
    await sleep(Math.min(pause, left), undefined, { signal });
  }
}

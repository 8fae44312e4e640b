import { redriveDeadLetters } from '../../functions/queue/dead-letters.ts';
import type { QueuedStore } from '../../functions/runtime/config.ts';
import { EXIT } from '../exit.ts';
import type { StackOptions } from './connect.ts';
import { printJson, printLine } from './print.ts';

export async function redrive(store: QueuedStore, { json }: StackOptions): Promise<number> {
  const keys = await redriveDeadLetters(store);
  for (const key of keys) {
    if (json) printJson({ key, state: 'redriven' });
    else printLine(`Redriven ${key}`);
  }
  if (!json) printLine(keys.length > 0 ? 'Each shows as dead-lettered until it is answered.' : 'No dead letters.');
  return EXIT.ok;
}

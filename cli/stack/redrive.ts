import { EXIT } from '../exit.ts';
import type { Connection, StackOptions } from './connect.ts';
import { printJson, printLine } from './print.ts';

export async function redrive({ client }: Connection, { json }: StackOptions): Promise<number> {
  const keys = await client.redrive();
  for (const key of keys) {
    if (json) printJson({ key, state: 'redriven' });
    else printLine(`Redriven ${key}`);
  }
  if (!json) printLine(keys.length > 0 ? 'Each shows as dead-lettered until it is answered.' : 'No dead letters.');
  return EXIT.ok;
}

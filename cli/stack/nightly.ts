import { EXIT } from '../exit.ts';
import type { Connection, StackOptions } from './connect.ts';
import { printJson, printLine } from './print.ts';

export interface NightlyOptions extends StackOptions {
  readonly all?: boolean;
  readonly wait?: boolean;
  readonly timeout: number;
}

export async function nightly({ client }: Connection, options: NightlyOptions): Promise<number> {
  const started = await client.startNightly({ force: options.all });
  if (!options.json) printLine(`Started ${started.executionArn}`);
  const run = options.wait ? await client.waitForNightly(started, { timeoutSeconds: options.timeout }) : started;
  const { status, timedOut, digest, error, cause } = run;

  if (options.json) printJson(run);
  else if (status === 'SUCCEEDED') printLine(`${timedOut ? 'Some files are unanswered' : 'Done'}. Digest: ${digest}`);
  else if (status !== 'RUNNING') printLine(['The run ended as', status, error, cause].filter(Boolean).join(' '));
  else if (options.wait) printLine(`Stopped waiting after ${options.timeout} s. The run goes on.`);

  if (status === 'RUNNING') return options.wait ? EXIT.noSchedule : EXIT.ok;
  if (status !== 'SUCCEEDED') return EXIT.fault;
  return timedOut ? EXIT.noSchedule : EXIT.ok;
}

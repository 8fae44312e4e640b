import { type Command, Option } from 'commander';
import { UsageError } from '../exit.ts';
import type { Connection, StackOptions } from './connect.ts';

/** The AWS SDK is loaded only once one of these commands runs, which keeps `moore solve` quick to start. */
export function addStackCommands(program: Command): void {
  const stackCommand = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .option('--stack <name>', 'the CloudFormation stack (default: $MOORE_STACK, else MooreScheduler)')
      .option('--instance <id>', 'which scheduler, if the stack holds several')
      .option('--region <name>', "the stack's region (default: the AWS profile's)")
      .addOption(
        new Option('--endpoint <url>', 'use moore serve at this address, with no credentials').conflicts([
          'stack',
          'instance',
          'region',
        ]),
      )
      .option('--json', 'print one JSON object a line and nothing else');

  stackCommand('submit', 'upload job files to a deployed stack, or to moore serve')
    .argument('<path...>', 'job files, or folders of them')
    .option('--to <folder>', 'the folder of the jobs bucket to put them in; files in nightly/ wait for the nightly run')
    .option('--replace-settings', 'replace a _settings.json that differs from the one in the bucket')
    .option('--correlation-id <text>', "your own name for this upload, which each file's event and summary repeat")
    .option('--wait', 'wait for the results and print them')
    .option('--timeout <seconds>', 'how long to wait', parseSeconds, 1200)
    .action((paths, options) =>
      run(options, async (found) => (await import('./submit.ts')).submit(found, paths, options)),
    );

  stackCommand('status', 'show what has become of uploaded files')
    .argument('[key...]', 'files or folders in the jobs bucket (default: all)')
    .action((keys, options) =>
      run(options, async (found) => (await import('./status.ts')).status(found, keys, options)),
    );

  stackCommand('fetch', 'download the results of uploaded files')
    .argument('[key...]', 'files or folders in the jobs bucket (default: all)')
    .option('-o, --out <dir>', 'where to write the results', 'out')
    .action((keys, options) =>
      run(options, async (found) => (await import('./fetch.ts')).fetchResults(found, keys, options)),
    );

  stackCommand('redrive', 'send dead-lettered files back to be solved').action((options) =>
    run(options, async (found) => (await import('./redrive.ts')).redrive(found, options)),
  );

  stackCommand('nightly', 'start the nightly run now')
    .option('--all', 'also solve the files whose results are current, as after an upgrade')
    .option('--wait', 'wait for the run to end')
    .option('--timeout <seconds>', 'how long to wait', parseSeconds, 6 * 3600)
    .action((options) => run(options, async (found) => (await import('./nightly.ts')).nightly(found, options)));
}

async function run(options: StackOptions, work: (found: Connection) => Promise<number>): Promise<void> {
  const { withConnection } = await import('./connect.ts');
  process.exitCode = await withConnection(options, work);
}

export function parseSeconds(text: string): number {
  if (!/^\d+(\.\d+)?$/.test(text)) throw new UsageError(`--timeout takes seconds, such as 600, and not "${text}".`);
  return Number(text);
}

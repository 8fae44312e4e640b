import type { Command } from 'commander';

const DEFAULT_STACK = 'MooreScheduler';

export function addStackCommands(program: Command): void {
  const stackCommand = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .option('--stack <name>', 'the CloudFormation stack', process.env.MOORE_STACK || DEFAULT_STACK)
      .option('--instance <id>', 'which scheduler, if the stack holds several')
      .option('--region <name>', "the stack's region (default: the AWS profile's)")
      .option('--json', 'print one JSON object a line and nothing else');
  // The AWS SDK is loaded only once one of these commands runs, which keeps `moore solve` quick to start.
  const actions = (): Promise<typeof import('./actions.ts')> => import('./actions.ts');

  stackCommand('submit', 'upload job files to a deployed stack')
    .argument('<path...>', 'job files, or folders of them')
    .option('--to <folder>', 'the folder of the jobs bucket to put them in; files in nightly/ wait for the nightly run')
    .option('--wait', 'wait for the results and print them')
    .option('--timeout <seconds>', 'how long to wait', '1200')
    .action(async (paths, options) => {
      process.exitCode = await (await actions()).submit(paths, options);
    });

  stackCommand('status', 'show what has become of uploaded files')
    .argument('[key...]', 'files or folders in the jobs bucket (default: all)')
    .action(async (keys, options) => {
      process.exitCode = await (await actions()).status(keys, options);
    });

  stackCommand('fetch', 'download the results of uploaded files')
    .argument('[key...]', 'files or folders in the jobs bucket (default: all)')
    .option('--out <dir>', 'where to write the results', 'out')
    .action(async (keys, options) => {
      process.exitCode = await (await actions()).fetch(keys, options);
    });

  stackCommand('redrive', 'send dead-lettered files back to be solved').action(async (options) => {
    process.exitCode = await (await actions()).redrive(options);
  });

  stackCommand('nightly', 'start the nightly run now')
    .option('--wait', 'wait for the run to end')
    .option('--timeout <seconds>', 'how long to wait', '21600')
    .action(async (options) => {
      process.exitCode = await (await actions()).nightly(options);
    });
}

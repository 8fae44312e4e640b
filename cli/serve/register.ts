import type { Command } from 'commander';
import { UsageError } from '../exit.ts';

const DEFAULT_PORT = 4580;

/** The emulator and the AWS SDK are loaded only once the command runs. */
export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description("keep the real handlers running over local S3, SQS and SNS, and serve the planner's page")
    .argument('[folder]', 'solve each job file that is saved here')
    .option('--out <dir>', 'write each result here too (default with a folder: out)')
    .option('--port <number>', 'the port on 127.0.0.1; 0 takes a free one', parsePort, DEFAULT_PORT)
    .option('--json', 'print the addresses, then each event, as one JSON object a line')
    .action(async (folder, options) => {
      const { serveCommand } = await import('./command.ts');
      process.exitCode = await serveCommand({ ...options, folder });
    });
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) {
    throw new UsageError(`--port takes a number from 0 to 65535, and not "${text}".`);
  }
  return Number(text);
}

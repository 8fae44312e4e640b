#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { printable } from '../shared/model/text.ts';
import { VERSION } from '../shared/version.ts';
import { EXIT, UsageError } from './exit.ts';
import { explainFault } from './faults.ts';
import { addServeCommand } from './serve/register.ts';
import { addSettingFlags, overridesFrom } from './setting-flags.ts';
import { solveCommand } from './solve/command.ts';
import { addStackCommands } from './stack/commands.ts';

const EXIT_HELP = `
Exit status:
  0  every file has a schedule       2  bad usage
  1  some file has none              3  a fault of the system
  130  Ctrl-C ended a search; its best schedule is kept`;

const program = new Command('moore')
  .description('Schedules jobs so that the fewest are late.')
  .version(VERSION)
  .addHelpText('afterAll', EXIT_HELP)
  .showHelpAfterError('Add --help to see the usage.')
  .exitOverride();

function fileCommand(name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<paths...>', `job files, or folders of them${name === 'solve' ? '; - for standard input' : ''}`)
    .option('--json', 'print one summary a line, and nothing else');
}

function threadCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1.');
  return Number(text);
}

const OUT_FLAG = ['--out <dir>', 'the folder for the results'] as const;

addSettingFlags(
  fileCommand('solve', 'solve job files on this computer')
    .option(...OUT_FLAG)
    .option('--threads <count>', 'the most threads to work on (default: one a core)', threadCount),
).action(async (paths, options) => {
  process.exitCode = await solveCommand(paths, { ...options, overrides: await overridesFrom(options) });
});

addSettingFlags(
  fileCommand('run', 'send job files through the real handlers, over embedded S3 and SQS').requiredOption(...OUT_FLAG),
).action(async (paths, options) => {
  const overrides = await overridesFrom(options);
  const { runCommand } = await import('./run.ts');
  process.exitCode = await runCommand(paths, { out: options.out, json: options.json, overrides });
});

program
  .command('verify')
  .description("recheck a result against its job file, with code apart from the solver's")
  .argument('<file>', 'the job file')
  .argument('<result-dir>', 'the folder that holds its summary.json')
  .action(async (file, resultDir) => {
    const { verifyCommand } = await import('./verify.ts');
    process.exitCode = await verifyCommand(file, resultDir);
  });

program
  .command('page')
  .description("write the planner's page: one HTML file that solves in the browser")
  .option('--out <file>', 'where to write it', 'moore.html')
  .action(async ({ out }) => (await import('./page.ts')).pageCommand(out));

addServeCommand(program);
addStackCommands(program);

let hasLostOutput = false;
// A full disk, or a reader that leaves early, such as `head`, must not stop the files that are still to be written.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE' || hasLostOutput) return;
  hasLostOutput = true;
  process.stderr.write(`moore: the output could not be written: ${explainFault(error)}\n`);
  process.once('exit', () => process.exit(EXIT.fault));
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.usage;
  else {
    process.stderr.write(`moore: ${printable(explainFault(error))}\n`);
    process.exitCode = error instanceof UsageError ? EXIT.usage : EXIT.fault;
  }
}

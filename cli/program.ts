import { Command, CommanderError } from 'commander';
import { printable } from '../shared/model/text.ts';
import { VERSION } from '../shared/version.ts';
import { EXIT, UsageError } from './exit.ts';
import { explainFault } from './faults.ts';

const EXIT_HELP = `
Exit status:
  0  every file has a schedule       2  bad usage
  1  some file has none              3  a fault of the system
  130  Ctrl-C ended a search; its best schedule is kept`;

export function createProgram(): Command {
  return new Command('moore')
    .description('Schedules jobs so that the fewest are late.')
    .version(VERSION)
    .addHelpText('afterAll', EXIT_HELP)
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();
}

export const OUT_FLAG = ['--out <dir>', 'the folder for the results'] as const;

export function fileCommand(
  program: Command,
  name: string,
  description: string,
  paths = 'job files, or folders of them',
): Command {
  return program
    .command(name)
    .description(description)
    .argument('<paths...>', paths)
    .option('--json', 'print one summary a line, and nothing else');
}

/** Runs the command that the arguments name, and turns any failure into a message and an exit status. */
export async function runProgram(program: Command): Promise<void> {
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
}

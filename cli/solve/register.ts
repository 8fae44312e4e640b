import { type Command, InvalidArgumentError } from 'commander';
import { PREVIOUS_FLAG } from '../earlier-results.ts';
import { fileCommand, OUT_FLAG } from '../program.ts';
import { addSettingFlags, overridesFrom } from '../setting-flags.ts';
import { solveCommand } from './command.ts';

export function addSolveCommand(program: Command): void {
  const command = fileCommand(
    program,
    'solve',
    'solve job files on this computer',
    'job files, or folders of them; - for standard input',
  )
    .option(...OUT_FLAG)
    .option(...PREVIOUS_FLAG)
    .option('--threads <count>', 'the most threads to work on (default: one a core)', threadCount);
  addSettingFlags(command).action(async (paths, options) => {
    process.exitCode = await solveCommand(paths, { ...options, overrides: await overridesFrom(options) });
  });
}

function threadCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1.');
  return Number(text);
}

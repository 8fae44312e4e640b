#!/usr/bin/env node
import { PREVIOUS_FLAG } from './earlier-results.ts';
import { createProgram, fileCommand, OUT_FLAG, runProgram } from './program.ts';
import { addServeCommand } from './serve/register.ts';
import { addSettingFlags, overridesFrom } from './setting-flags.ts';
import { addSolveCommand } from './solve/register.ts';
import { addStackCommands } from './stack/commands.ts';

const program = createProgram();
addSolveCommand(program);

addSettingFlags(
  fileCommand(program, 'run', 'send job files through the real handlers, over embedded S3 and SQS')
    .requiredOption(...OUT_FLAG)
    .option(...PREVIOUS_FLAG),
).action(async (paths, options) => {
  const overrides = await overridesFrom(options);
  const { runCommand } = await import('./run.ts');
  process.exitCode = await runCommand(paths, {
    out: options.out,
    previous: options.previous,
    json: options.json,
    overrides,
  });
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

await runProgram(program);

// `moore solve` by itself, which the installed command loads in place of all commands.
import { createProgram, runProgram } from '../program.ts';
import { addSolveCommand } from './register.ts';

const program = createProgram();
addSolveCommand(program);
void runProgram(program);

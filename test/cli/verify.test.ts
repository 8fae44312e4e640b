import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { UsageError } from '../../cli/exit.ts';
import { solveCommand } from '../../cli/solve/command.ts';
import { verifyCommand } from '../../cli/verify.ts';
import { capture } from './stack/deployed.ts';

test('exits 0 for a true result, 1 for a doctored one, and refuses wrong paths', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'moore-verify-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [file, out] = [join(folder, 'a.csv'), join(folder, 'out')];
  writeFileSync(file, 'id,p,d\nx,5,6\ny,4,6\n');
  await capture(() => solveCommand([file], { out }));
  const verify = () => capture(() => verifyCommand(file, join(out, 'a.csv')));
  expect(await verify()).toMatchObject({ exit: 0, stdout: expect.stringContaining('fewer late jobs than 1') });

  const schedule = join(out, 'a.csv/schedule.csv');
  writeFileSync(schedule, readFileSync(schedule, 'utf8').replace('on_time', '\u009b2J'));
  expect(await verify()).toMatchObject({ exit: 1, stdout: expect.stringContaining('status is "\\u009b2J"') });
  await expect(verifyCommand(folder, out)).rejects.toThrow(UsageError);
  await expect(verifyCommand(file, folder)).rejects.toThrow(UsageError);
});

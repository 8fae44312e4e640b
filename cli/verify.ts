import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { printable } from '../shared/model/text.ts';
import { SUMMARY_FILE } from '../shared/results/file-names.ts';
import { verifyResult } from '../shared/verify/verify-result.ts';
import { isFile, readIfFile, readResultFile } from './earlier-results.ts';
import { EXIT, UsageError } from './exit.ts';

export async function verifyCommand(file: string, resultDir: string): Promise<number> {
  const input = readIfFile(file);
  if (input === undefined) throw new UsageError(`${file} is not a file. Name the job file that was solved.`);
  // The folder given to --out is accepted too.
  const folder = [resultDir, join(resultDir, basename(file))].find((each) => isFile(join(each, SUMMARY_FILE)));
  if (folder === undefined) {
    throw new UsageError(`${resultDir} holds no ${SUMMARY_FILE}. Name the result's folder, such as out/jobs.csv.`);
  }
  const { problems, confirmed, unconfirmed, isClean } = await verifyResult(input, {
    summaryText: readFileSync(join(folder, SUMMARY_FILE), 'utf8'),
    read: (path) => readResultFile(folder, path),
  });
  const lines = [
    ...confirmed.map((claim) => `Confirmed: ${claim}`),
    ...unconfirmed.map((claim) => `Not confirmed: ${claim}`),
    ...problems.map((problem) => `Wrong: ${problem}`),
    isClean ? `No fault found in ${folder}.` : `${folder} is not a right result for ${file}.`,
  ];
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
  return isClean ? EXIT.ok : EXIT.noSchedule;
}

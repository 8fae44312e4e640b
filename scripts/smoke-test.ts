/** Checks a deployed stack end to end with two small files of its own, and then removes them. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { DeleteObjectCommand } from '@aws-sdk/client-s3';
import { EXIT, UsageError } from '../cli/exit.ts';
import { parseSeconds } from '../cli/stack/commands.ts';
import { type Connection, withConnection } from '../cli/stack/connect.ts';
import { fetchCurrent } from '../cli/stack/fetch.ts';
import { printLine } from '../cli/stack/print.ts';
import { awaitAnswers } from '../cli/stack/submit.ts';
import type { Store } from '../functions/runtime/config.ts';
import type { FileStatus } from '../functions/store/records.ts';
import { listObjects } from '../functions/store/s3.ts';
import { SETTINGS_FILE } from '../shared/model/keys.ts';
import { verifyResult } from '../shared/verify/verify-result.ts';

/** S3 encodes this name in its notification, so the handler must decode it. */
const GOOD_FILE = 'good jobs+é.csv';
const BAD_FILE = 'bad.csv';
const HEADER = ['id', 'processing_time', 'due_date', 'machine', 'weight', 'required', 'release_date'];
/** Dates suit any default calendar, and naming every column overrides any default `columns`. Settings go first. */
const FILES = {
  [SETTINGS_FILE]: JSON.stringify({
    start: '2027-03-01T00:00:00Z',
    columns: Object.fromEntries(HEADER.map((name) => [name, name])),
  }),
  [GOOD_FILE]: `${HEADER}\nfits,2h,2027-04-01,saw,1,no,\noverdue,1h,2027-02-01,saw,1,no,\n`,
  [BAD_FILE]: `${HEADER}\nunreadable,soon,2027-04-01,saw,1,no,\n`,
};

export async function smokeTest(store: Connection, timeoutSeconds: number): Promise<void> {
  const { client, config } = store;
  const folder = `smoke-test/${crypto.randomUUID()}/`;
  const out = mkdtempSync(join(tmpdir(), 'moore-smoke-'));
  try {
    for (const [name, text] of Object.entries(FILES)) await client.submit(folder + name, text);
    const [good, bad] = await awaitAnswers(client, [folder + GOOD_FILE, folder + BAD_FILE], timeoutSeconds);
    check('a good file is solved', outcomeOf(good), 'optimal');
    check('its overdue job is the only late one', good.summary?.lateJobs, 1);
    check('a bad file is answered as invalid', outcomeOf(bad), 'invalid');

    const { summaryText = '' } = await fetchCurrent(store, good, out);
    const read = (path: string): Buffer => readFileSync(join(out, good.key, path));
    const { problems } = await verifyResult(Buffer.from(FILES[GOOD_FILE]), { summaryText, read });
    check('the result downloads and verifies', problems.join(' '), '');
  } finally {
    rmSync(out, { recursive: true });
    await removeFolder(store, config.jobsBucket, config.jobsPrefix + folder);
    await removeFolder(store, config.resultsBucket, config.resultsPrefix + folder);
  }
}

function outcomeOf({ state, summary }: FileStatus): string | undefined {
  return state === 'current' ? summary?.status : state;
}

function check(claim: string, found: unknown, expected: unknown): void {
  if (found !== expected) throw new Error(`Expected that ${claim}, but found: ${found}. See docs/runbook.md.`);
  printLine(`ok: ${claim}`);
}

/** Leftovers do no harm, so a failure here must not hide the test's own outcome. */
async function removeFolder({ s3 }: Store, Bucket: string, prefix: string): Promise<void> {
  try {
    for await (const { Key } of listObjects(s3, Bucket, prefix))
      await s3.send(new DeleteObjectCommand({ Bucket, Key }));
  } catch (error) {
    printLine(`Could not remove s3://${Bucket}/${prefix}: ${(error as Error).message}`, process.stderr);
  }
}

export async function main(args: string[]): Promise<number> {
  try {
    const text = { type: 'string' } as const;
    const { values } = parseArgs({
      args,
      options: { stack: text, instance: text, region: text, endpoint: text, timeout: text },
    });
    const timeout = parseSeconds(values.timeout ?? '300');
    await withConnection(values, (connection) => smokeTest(connection, timeout));
    return EXIT.ok;
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    printLine(message, process.stderr);
    return error instanceof UsageError || code?.startsWith('ERR_PARSE_ARGS') ? EXIT.usage : EXIT.fault;
  }
}

if (import.meta.main) process.exitCode = await main(process.argv.slice(2));

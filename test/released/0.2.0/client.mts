// A program for release 0.2.0's client, given a local stack's endpoint. Add to it; change nothing.
import { ok, rejects, deepStrictEqual as same, throws } from 'node:assert';
import * as client from 'moore-scheduler/client';

const hasCode = (code: client.ClientErrorCode) => (error: unknown) =>
  error instanceof client.ClientError && error.code === code;

const options: client.ConnectOptions = { endpoint: process.argv[2] };
const moore: client.MooreClient = await client.connect(options);
ok(moore.topicArn?.startsWith('arn:'));

const content: client.Content = 'id,p,d\nrye,6,7\nbuns,2,5\n';
const submitting: client.SubmitOptions = { correlationId: 'batch-12' };
await moore.submit('bakery/_settings.json', new TextEncoder().encode('{"tradeoff": true}'));
await moore.submit('bakery/monday.csv', content, submitting);

const waiting: client.WaitOptions = { timeoutSeconds: 120, signal: new AbortController().signal };
const result: client.Result = await moore.waitForResult('bakery/monday.csv', waiting);
const summary: client.CommittedSummary = result.summary;
same([summary.lateJobs, summary.run.revision, summary.run.correlationId], [1, 1, 'batch-12']);
const late: client.ResultRow[] = await result.rows('lateness');
same([late[0].id, late[0].tardiness, (await result.rows('tradeoff'))[0].late_jobs], ['rye', '1', '1']);
const report: client.ResultFileKind = 'report';
ok((await result.read(report)) instanceof Uint8Array);
same((await moore.readResult('bakery/monday.csv'))?.summary.run.id, summary.run.id);

await moore.submit('nightly/tuesday.csv', content);
const status: client.FileStatus = await moore.status('nightly/tuesday.csv');
same(status.state, 'pending');
await rejects(moore.waitForResult(status.key, { timeoutSeconds: 0 }), hasCode('timed_out'));
const started: client.NightlyRun = await moore.startNightly({ force: false });
const ended: client.NightlyRun = await moore.waitForNightly(started, waiting);
same([ended.status, ended.enqueued, ended.digest?.startsWith('s3://')], ['SUCCEEDED', 1, true]);

const listed: string[] = [];
for await (const { key, state } of moore.list('nightly/')) listed.push(`${key} ${state}`);
same([listed, await moore.redrive()], [['nightly/tuesday.csv current'], []]);
await rejects(moore.waitForResult('never-sent.csv'), hasCode('no_result'));
moore.close();

const digest: client.DigestEvent = {
  schemaVersion: 1,
  type: 'digest',
  id: '2027-06-08T020000Z-0a1b2c',
  time: '2027-06-08T02:00:09.000Z',
  status: 'complete',
  files: 2,
  refusedFiles: 0,
  unansweredFiles: 0,
  jobs: 4,
  lateJobs: 2,
  digest: { bucket: 'results', key: '_digests/2027-06-08T020000Z-0a1b2c/digest.json' },
};
const event: client.PipelineEvent = client.parseEvent({ Body: JSON.stringify(digest) });
same(event, digest);
throws(() => client.parseEvent('{}'), hasCode('bad_argument'));

import type { PipelineEvent } from '../../functions/events/schema.ts';
import { counted } from '../../shared/results/words/numbers.ts';
import type { EmbeddedStack } from '../embedded/stack.ts';
import { explainFault } from '../faults.ts';
import { whereReportsAre } from '../stack/fetch.ts';
import { printJson, printLine } from '../stack/print.ts';

export interface ServeOptions {
  readonly folder?: string;
  readonly out?: string;
  readonly port: number;
  readonly json?: boolean;
}

export function printGreeting({ endpoint, config }: EmbeddedStack, { folder, out, json }: ServeOptions): void {
  const { jobsBucket, resultsBucket, topicArn } = config;
  // The emulator's own URLs have a host under .localhost, which not every system resolves.
  const lightQueueUrl = endpoint + new URL(config.lightQueueUrl).pathname;
  const page = `${endpoint}/`;
  if (json) {
    printJson({ endpoint, page, jobsBucket, resultsBucket, lightQueueUrl, topicArn });
    return;
  }
  const lines = [
    `Planner's page  ${page}`,
    `Endpoint        ${endpoint}  (S3, SQS and SNS; region us-east-1, any credentials)`,
    `Buckets         ${jobsBucket}, ${resultsBucket}`,
    `Light queue     ${lightQueueUrl}`,
    `Topic           ${topicArn}`,
    '',
    'Try:',
    `  moore submit orders.csv --wait --endpoint ${endpoint}`,
    `  aws s3 cp orders.csv s3://${jobsBucket}/ --endpoint-url ${endpoint}`,
    `  aws s3 cp s3://${resultsBucket}/orders.csv/summary.json - --endpoint-url ${endpoint}`,
    '',
    ...(folder === undefined
      ? []
      : [`Each file saved in ${folder} is solved, but those in nightly/ wait for moore nightly.`]),
    `Uploads, results, queues and subscriptions are held only in memory, and are lost when this stops.`,
    out === undefined
      ? 'To keep the results, give --out.'
      : `A copy of each result stays in ${out}. ${whereReportsAre(out)}`,
    'Ctrl-C stops it.',
    '',
  ];
  for (const line of lines) printLine(line);
}

export function printEvent(event: PipelineEvent, json: boolean | undefined): void {
  if (json) printJson(event);
  else printLine(`${new Date().toTimeString().slice(0, 8)}  ${describe(event)}`);
}

export function printProblem(subject: string, error: unknown): void {
  printLine(`${subject}: ${explainFault(error)}`, process.stderr);
}

function describe(event: PipelineEvent): string {
  const { status, jobs = 0, lateJobs, changes } = event;
  const news = changes ? `, ${changes.now_late} newly` : '';
  const figures =
    lateJobs === undefined ? 'no schedule; its summary says why' : `${lateJobs} of ${counted(jobs, 'job')} late${news}`;
  if (event.type === 'digest')
    return `Digest of ${counted(event.files, 'file')}: ${status}, ${figures} (${event.digest.key})`;
  return `${event.key}: ${status}, ${figures}${event.correlationId === undefined ? '' : ` (${event.correlationId})`}`;
}

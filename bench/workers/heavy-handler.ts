// heavy-handler.ts KEY: one invocation of the bundled heavy handler, in a process of its own.
import { handler } from '../../dist/handlers/solve-heavy/index.mjs';
import { FUNCTIONS } from '../../functions/deployment.ts';

const { memoryMb, timeoutSeconds } = FUNCTIONS.heavy;
const record = {
  messageId: 'bench',
  receiptHandle: 'bench',
  body: JSON.stringify({ key: process.argv[2] }),
  attributes: { ApproximateReceiveCount: '1' },
  eventSource: 'aws:sqs',
};
const context = {
  awsRequestId: 'bench',
  functionName: 'heavy',
  memoryLimitInMB: String(memoryMb),
  getRemainingTimeInMillis: (): number => timeoutSeconds * 1000 - performance.now(),
};
const response = await handler({ Records: [record] }, context);
if (response?.batchItemFailures?.length) throw new Error('The handler reported a failure.');

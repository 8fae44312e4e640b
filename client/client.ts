import { redriveDeadLetters } from '../functions/queue/redrive.ts';
import { fileStatus, listStatuses } from '../functions/store/status.ts';
import type { Deployment } from './deployment.ts';
import { startNightly, waitForNightly } from './nightly.ts';
import { currentResult, waitForResult } from './result.ts';
import { submit } from './submit.ts';
import type { MooreClient } from './types.ts';
import { warnOfUnknown } from './unknown-options.ts';

export function clientFor(deployment: Deployment): MooreClient {
  return {
    topicArn: deployment.topicArn,
    submit: (key, content, options) => submit(deployment, key, content, warnOfUnknown('submit', options)),
    status: (key) => fileStatus(deployment, key),
    list: (prefix) => listStatuses(deployment, prefix),
    readResult: async (key) => currentResult(deployment, await fileStatus(deployment, key)),
    waitForResult: (key, options) => waitForResult(deployment, key, warnOfUnknown('waitForResult', options)),
    redrive: () => redriveDeadLetters(deployment),
    startNightly: (options) => startNightly(deployment, warnOfUnknown('startNightly', options)),
    waitForNightly: (run, options) => waitForNightly(deployment, run, warnOfUnknown('waitForNightly', options)),
    close(): void {
      for (const connections of [deployment.s3, deployment.sqs, deployment.sfn]) connections.destroy();
    },
  };
}

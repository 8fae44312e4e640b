import { randomUUID } from 'node:crypto';
import type { Context } from 'aws-lambda';
import { FUNCTIONS, type FunctionName } from '../../functions/deployment.ts';

/** The part of Lambda's context that the handlers read, for an invocation that starts now. */
export function lambdaContext(name: FunctionName): Context {
  const { memoryMb, timeoutSeconds } = FUNCTIONS[name];
  const endsAt = Date.now() + 1000 * timeoutSeconds;
  return {
    functionName: name,
    awsRequestId: randomUUID(),
    memoryLimitInMB: `${memoryMb}`,
    getRemainingTimeInMillis: () => endsAt - Date.now(),
  } as Context;
}

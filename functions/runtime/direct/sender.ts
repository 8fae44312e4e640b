import { NoSuchKey, PutObjectCommand, type S3Client } from '@aws-sdk/client-s3';
import type { S3Sender } from '../bucket-clients.ts';
import type { WatchedAgents } from '../stall-watch.ts';
import { callFor, type Outcome, outcomeOf } from './objects.ts';
import { type Route, routeOf, type SignedRequest, send } from './route.ts';

/**
 * One bucket's client, with small GETs and PUTs sent past the SDK's middleware, which would take more CPU time than all
 * the rest of a small file. The SDK stays in charge: its first success shows where to send and how to sign, it repeats
 * whatever does not succeed at once, and once it succeeds where a direct call was refused, it makes every call.
 */
export function withDirectCalls(client: S3Client, agents: WatchedAgents): S3Sender {
  let route: Route | undefined;
  const isDirect = { gets: true, puts: true };
  client.middlewareStack.add(
    (next, { commandName }) =>
      async (args) => {
        const answer = await next(args);
        const isForObject = commandName === 'GetObjectCommand' || commandName === 'PutObjectCommand';
        if (isForObject && (answer.response as { statusCode?: number }).statusCode === 200) {
          route ??= routeOf(args.request as SignedRequest, (args.input as { Key: string }).Key);
        }
        return answer;
      },
    { step: 'deserialize', priority: 'low' },
  );

  async function tryDirectly(command: unknown): Promise<Outcome> {
    const isAllowed = command instanceof PutObjectCommand ? isDirect.puts : isDirect.gets;
    if (!route || !isAllowed) return { kind: 'undone' };
    const call = callFor(command);
    try {
      if (call) return await outcomeOf(call, await send(route, call, await client.config.credentials(), agents));
    } catch {
      // The SDK meets the same fault and explains it, or is luckier.
    }
    return { kind: 'undone' };
  }

  async function sendCommand(command: Parameters<S3Client['send']>[0]): Promise<unknown> {
    const outcome = await tryDirectly(command);
    if (outcome.kind === 'done') return { ...outcome.output, $metadata: { httpStatusCode: 200 } };
    if (outcome.kind === 'missing') {
      throw new NoSuchKey({ message: 'The key does not exist.', $metadata: { httpStatusCode: 404 } });
    }
    // One uploader's files are alike, and each would be fetched twice.
    if (outcome.kind === 'foreign') isDirect.gets = false;
    const output = await client.send(command);
    if (outcome.kind === 'refused') isDirect.gets = isDirect.puts = false;
    return output;
  }

  return { send: sendCommand as S3Client['send'], destroy: () => client.destroy() };
}

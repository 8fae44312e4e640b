import { setTimeout as sleep } from 'node:timers/promises';
import { awsError } from '../../functions/obstacles.ts';

const WRITES = /^(Put|Delete|Publish|Send)/;

/** One invocation's clients, with every kind of fault. Once it has been killed, none of its calls has any effect. */
export function faultyPipeline(stack, referee, random, count) {
  const invocation = { isKilled: false };
  const strikes = (fault, probability) => random.chance(probability) && count(fault);
  const isTopicDown = strikes('topicOutages', 0.1);

  const wrap = (send) => ({
    async send(command) {
      const name = command.constructor.name;
      // A stall before a commit is what lets a newer upload overtake an older one.
      const isCommit = name === 'PutObjectCommand' && command.input.Key.endsWith('/summary.json');
      if (strikes('stalls', isCommit ? 0.15 : 0.01)) await sleep(random.below(400));
      const isPoison = name === 'GetObjectCommand' && /poison[^/]*$/.test(command.input.Key);
      if (!invocation.isKilled && strikes('kills', isPoison ? 1 : WRITES.test(name) ? 0.005 : 0)) {
        invocation.isKilled = true;
      }
      if (invocation.isKilled) throw new Error('Killed');
      if (strikes('throttles', 0.01)) throw awsError('SlowDown', 503);
      if (name === 'PublishBatchCommand' && isTopicDown) throw awsError('InternalError', 500);
      if (name === 'SendMessageBatchCommand' && strikes('failedEntries', 0.3)) {
        const [lost, ...Entries] = command.input.Entries;
        if (Entries.length > 0) await send(new command.constructor({ ...command.input, Entries }));
        return { Failed: [{ Id: lost.Id, Code: 'InternalError', SenderFault: false }] };
      }
      const response = await send(command);
      if (strikes('errorsAfterEffect', 0.01)) {
        response.Body?.destroy();
        throw awsError('InternalError', 500);
      }
      // What the SDK does when a response is lost.
      if (WRITES.test(name) && strikes('repeatedWrites', 0.02)) return send(new command.constructor(command.input));
      return response;
    },
  });
  const pipeline = {
    ...stack,
    s3: wrap((command) => referee.send(command)),
    sqs: wrap((command) => stack.sqs.send(command)),
    sns: wrap((command) => stack.sns.send(command)),
  };
  return { pipeline, invocation };
}

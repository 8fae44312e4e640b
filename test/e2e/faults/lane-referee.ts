import { parseMessage } from '../../../functions/queue/messages.ts';

/** No file of the storm is big or slow, so only a killed invocation, or a copy that SQS refused, excuses the heavy lane. */
export function laneReferee(config) {
  const keyOf = ({ body }) => parseMessage(body, config)[0]?.key;
  const excused = new Set();
  const moved = new Map();
  return {
    /** Only at the end, because a message can come back before the invocation that excuses it has returned. */
    violations: () =>
      [...moved].filter(([id]) => !excused.has(id)).map(([, body]) => `${body}: sent to the heavy lane with no kill`),
    /** Runs a light invocation, whose `sqs` it watches. */
    async watch({ Records }, { pipeline, invocation }, run) {
      let hasSendFailed = false;
      const sqs = {
        async send(command) {
          const isSend = command.constructor.name === 'SendMessageBatchCommand';
          if (isSend && command.input.QueueUrl === config.heavyQueueUrl) {
            const { MessageBody } = command.input.Entries[0];
            // Of a key's messages, it is the one received most often that moves.
            const { messageId } = Records.filter((record) => keyOf(record) === JSON.parse(MessageBody).key).sort(
              (a, b) => b.attributes.ApproximateReceiveCount - a.attributes.ApproximateReceiveCount,
            )[0];
            moved.set(messageId, MessageBody);
          }
          const response = await pipeline.sqs.send(command).catch((error) => {
            hasSendFailed ||= isSend;
            throw error;
          });
          hasSendFailed ||= response.Failed?.length > 0;
          return response;
        },
      };
      const response = await run({ ...pipeline, sqs });
      const failed = response.batchItemFailures.map(({ itemIdentifier }) => itemIdentifier);
      for (const { messageId } of Records) {
        if (invocation.isKilled || (hasSendFailed && failed.includes(messageId))) excused.add(messageId);
      }
      return response;
    },
  };
}

/** No file of the storm is big or slow, so only a killed invocation, or a copy that SQS refused, excuses the heavy lane. */
export function laneReferee({ heavyQueueUrl }) {
  const excused = new Set();
  const violations = [];
  return {
    violations,
    /** Runs a light invocation, whose `sqs` it watches. */
    async watch({ Records }, { pipeline, invocation }, run) {
      let hasSendFailed = false;
      const sqs = {
        async send(command) {
          const isSend = command.constructor.name === 'SendMessageBatchCommand';
          if (
            isSend &&
            command.input.QueueUrl === heavyQueueUrl &&
            !Records.some(({ messageId }) => excused.has(messageId))
          ) {
            violations.push(`${command.input.Entries[0].MessageBody}: sent to the heavy lane with no kill`);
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

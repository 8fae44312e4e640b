import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../../cli/embedded/server/server.ts';

test('SQS answers forms in XML, as older tools expect', async () => {
  const { endpoint, close } = await startServer();
  onTestFinished(close);
  const call = async (Action, fields) =>
    (
      await fetch(endpoint, { method: 'POST', body: new URLSearchParams({ Action, Version: '2012-11-05', ...fields }) })
    ).text();

  const created = await call('CreateQueue', {
    QueueName: 'mine',
    'Attribute.1.Name': 'VisibilityTimeout',
    'Attribute.1.Value': '77',
  });
  const [, QueueUrl] = /<CreateQueueResult><QueueUrl>(.*)<\/QueueUrl>/.exec(created);
  expect(await call('GetQueueAttributes', { QueueUrl, 'AttributeName.1': 'VisibilityTimeout' })).toContain(
    '<Attribute><Name>VisibilityTimeout</Name><Value>77</Value></Attribute>',
  );
  const entry = 'SendMessageBatchRequestEntry.1';
  expect(
    await call('SendMessageBatch', { QueueUrl, [`${entry}.Id`]: 'a', [`${entry}.MessageBody`]: '1 < 2' }),
  ).toContain('<SendMessageBatchResultEntry><Id>a</Id>');
  expect(await call('ReceiveMessage', { QueueUrl, MaxNumberOfMessages: '10' })).toMatch(
    /<Message>.*<Body>1 &#60; 2<\/Body>/,
  );
  expect(await call('GetQueueUrl', { QueueName: 'typo' })).toContain(
    '<Code>AWS.SimpleQueueService.NonExistentQueue</Code>',
  );
});

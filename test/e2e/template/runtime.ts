/** A stand-in for Lambda's runtime, in a process of its own: loads an asset, and invokes it for each message. */
import { randomUUID } from 'node:crypto';
import { pathToFileURL } from 'node:url';

const [asset, handlerName, memoryLimitInMB, timeoutSeconds] = process.argv.slice(2);
const [file, exported] = handlerName.split('.');
const loading = import(pathToFileURL(`${asset}/${file}.mjs`).href);

process.on('message', async (event) => {
  const endsAt = Date.now() + 1000 * Number(timeoutSeconds);
  const context = { awsRequestId: randomUUID(), memoryLimitInMB, getRemainingTimeInMillis: () => endsAt - Date.now() };
  try {
    process.send({ result: await (await loading)[exported](event, context) });
  } catch (error) {
    process.send({ error: error.stack });
  }
});

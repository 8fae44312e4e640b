import { eventSchema, type PipelineEvent } from '../functions/events/schema.ts';
import { parseObject } from '../functions/runtime/json.ts';
import { ClientError } from './errors.ts';

/** Where SQS, SNS and EventBridge put what they carry, in their APIs and in Lambda's events. */
const WRAPPERS = ['Body', 'body', 'Sns', 'Message', 'detail'];

/**
 * Checks and types an event, as text or as an object. It may still be wrapped in an SQS message, an SNS notification
 * or an EventBridge event.
 *
 * @example
 * for (const record of sqsEvent.Records) {
 *   const event = parseEvent(record);
 *   if (event.type === 'result') console.log(event.key, event.correlationId, event.lateJobs);
 * }
 */
export function parseEvent(message: unknown): PipelineEvent {
  const fields: Record<string, unknown> = typeof message === 'string' ? parseObject(message) : Object(message);
  const wrapper = WRAPPERS.find((name) => fields[name] !== undefined);
  if (wrapper !== undefined && fields.schemaVersion === undefined) return parseEvent(fields[wrapper]);
  const { data, error } = eventSchema.safeParse(fields);
  if (data) return data;
  const wrong = error.issues.map(({ path }) => path.join('.')).join(', ');
  throw new ClientError('bad_argument', `This is not an event of moore-scheduler. Missing or wrong: ${wrong}.`);
}

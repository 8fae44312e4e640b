import { EventBridgeClient, PutEventsCommand } from '@aws-sdk/client-eventbridge';
import { BUS_EVENT_SOURCE } from '../deployment.ts';
import type { ClientOptions } from '../runtime/client-options.ts';
import type { EventSender } from '../runtime/pipeline.ts';

export function busSender(EventBusName: string, options: ClientOptions): EventSender {
  const client = new EventBridgeClient(options);
  return async (events) => {
    const entries = events.map((event) => ({
      EventBusName,
      Source: BUS_EVENT_SOURCE,
      DetailType: event.type,
      Detail: JSON.stringify(event),
      Time: event.time === undefined ? undefined : new Date(event.time),
    }));
    const { FailedEntryCount, Entries } = await client.send(new PutEventsCommand({ Entries: entries }));
    // The response has status 200 even if some of its entries failed.
    if (FailedEntryCount)
      throw new Error(`EventBridge refused an event: ${Entries?.find(({ ErrorCode }) => ErrorCode)?.ErrorCode}.`);
  };
}

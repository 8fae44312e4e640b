import { type WatchedAgents, watchedAgents } from './stall-watch.ts';

export interface ClientOptions {
  readonly maxAttempts: number;
  readonly requestHandler: WatchedAgents;
}

/** What every SDK client here is made with. Destroying a client closes the connections of all that share these. */
export function clientOptions(silenceMilliseconds: number): ClientOptions {
  return {
    maxAttempts: 5,
    requestHandler: watchedAgents(silenceMilliseconds),
  };
}

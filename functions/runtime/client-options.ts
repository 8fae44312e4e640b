import { type WatchedAgents, watchedAgents } from './stall-watch.ts';

export interface ClientOptions {
  readonly maxAttempts: number;
  readonly requestHandler: WatchedAgents;
}

/** The options of every SDK client. Destroying one client closes the connections of all that share this object. */
export function clientOptions(silenceMilliseconds: number): ClientOptions {
  return {
    maxAttempts: 5,
    requestHandler: watchedAgents(silenceMilliseconds),
  };
}

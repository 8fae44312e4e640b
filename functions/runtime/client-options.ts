import { type WatchedAgents, watchedAgents } from './connections.ts';

export interface ClientOptions {
  readonly maxAttempts: number;
  readonly requestHandler: WatchedAgents;
}

/**
 * The options of every SDK client, given how long the first try of an ordinary call may be silent. Destroying one client
 * closes the connections of all that share this object.
 */
export function clientOptions(silenceMilliseconds: number): ClientOptions {
  return {
    maxAttempts: 5,
    requestHandler: watchedAgents(silenceMilliseconds),
  };
}

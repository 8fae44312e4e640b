import { type WatchedAgents, watchedAgents } from './stall-watch.ts';

export interface ClientOptions {
  readonly maxAttempts: number;
  readonly requestHandler: WatchedAgents;
}

/** What every SDK client here is made with. Each needs its own, as it closes its connections when it is destroyed. */
export function clientOptions(silenceMilliseconds: number): ClientOptions {
  return {
    maxAttempts: 5,
    requestHandler: watchedAgents(silenceMilliseconds),
  };
}

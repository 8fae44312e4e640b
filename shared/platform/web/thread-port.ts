import type { Serve } from '../thread.ts';

declare const self: { onmessage: (event: { data: never }) => void; postMessage(reply: unknown): void };

export const serve: Serve = (handle) => {
  self.onmessage = ({ data }) => handle(data, (reply) => self.postMessage(reply));
};

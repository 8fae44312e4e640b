import type { StartThread } from '../../planning/threads/protocol.ts';
import source from './thread-main.source.ts';

/** The part of a browser's Worker that is used, as the sources compile without the DOM's types. */
declare const Worker: new (
  url: string,
) => {
  onmessage: (event: { data: never }) => void;
  onerror: (error: unknown) => void;
  postMessage(message: unknown): void;
  terminate(): void;
};

let scriptUrl: string | undefined;

export const coreCount = (): number => globalThis.navigator?.hardwareConcurrency ?? 1;

export const startThread: StartThread = (onReply, onFailure) => {
  scriptUrl ??= URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  const worker = new Worker(scriptUrl);
  worker.onmessage = ({ data }) => onReply(data);
  worker.onerror = onFailure;
  return { send: (order) => worker.postMessage(order), close: () => worker.terminate() };
};

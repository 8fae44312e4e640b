import type { StartThread } from '../thread.ts';

/** The part of a browser's Worker that is used, as the sources compile without the DOM's types. */
declare const Worker: new (
  url: string,
) => {
  onmessage: (event: { data: never }) => void;
  onerror: (error: unknown) => void;
  postMessage(message: unknown): void;
  terminate(): void;
};

const scriptUrls = new Map<string, string>();

export const coreCount = (): number => globalThis.navigator?.hardwareConcurrency ?? 1;

export const startThread: StartThread = (script, onReply, onFailure) => {
  const url = scriptUrls.get(script) ?? URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  scriptUrls.set(script, url);
  const worker = new Worker(url);
  worker.onmessage = ({ data }) => onReply(data);
  worker.onerror = onFailure;
  return { send: (request) => worker.postMessage(request), close: () => worker.terminate() };
};

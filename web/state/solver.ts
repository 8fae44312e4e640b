import type { SearchProgress } from '../../shared/planning/search-control.ts';
import source from '../worker/main.source.ts';
import type { Inputs, Reply, Request, Results } from '../worker/protocol.ts';

export interface Call<Result> {
  readonly result: Promise<Result>;
  /** Ends its search, and the result is the best so far. */
  stop(): void;
}

type OnProgress = (progress: SearchProgress) => void;

const worker = new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })));
const listeners = new Map<number, (reply: Reply) => void>();
let lastId = 0;

worker.onmessage = ({ data }: MessageEvent<Reply>): void => listeners.get(data.id)?.(data);
worker.onerror = ({ message = 'The solver could not start.' }): void => {
  for (const [id, listener] of listeners) listener({ id, fault: message });
};

function call<Result>(request: (id: number) => Request, onProgress?: OnProgress): Call<Result> {
  const id = ++lastId;
  const result = new Promise<Result>((resolve, reject) => {
    listeners.set(id, (reply) => {
      if ('progress' in reply) return onProgress?.(reply.progress);
      listeners.delete(id);
      if ('fault' in reply) reject(new Error(reply.fault));
      else resolve(reply.result as Result);
    });
  });
  worker.postMessage(request(id));
  return { result, stop: () => worker.postMessage({ kind: 'stop', id } satisfies Request) };
}

export function ask<Kind extends 'solve' | 'tradeoff'>(
  kind: Kind,
  inputs: Inputs,
  onProgress: OnProgress,
): Call<Results[Kind]> {
  return call((id) => ({ kind, id, inputs }), onProgress);
}

/** A file of the latest result. */
export function resultFile(name: string): Promise<Blob> {
  return call<Blob>((id) => ({ kind: 'download', id, name })).result;
}

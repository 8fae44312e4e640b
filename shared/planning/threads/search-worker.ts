import { startThread } from '#platform/threads';
import type { Thread } from '../../platform/thread.ts';
import { type Search, type SearchResult, type SearchWatch, searchHere } from '../search.ts';
import type { Reply, SearchRequest } from './protocol.ts';
import script from './thread-main.source.ts';

type Report = NonNullable<SearchWatch['report']>;

/** Runs searches on a thread of its own, one at a time. The thread starts with the first. */
export class SearchWorker {
  private thread?: Thread<SearchRequest>;
  private isRefused = false;
  private onReply: (reply: Reply) => void = () => {};
  private onFailure: (error: unknown) => void = () => {};

  /** Once `signal` aborts, the result is the best so far. */
  async search(search: Search, signal: AbortSignal, report: Report): Promise<SearchResult> {
    if (!this.isRefused) {
      try {
        return await this.searchOnThread(search, signal, report);
      } catch {
        // A security policy may forbid threads. A fault of the search itself shows again below.
        this.close();
        this.isRefused = true;
      }
    }
    return searchHere(search, { isStopped: () => signal.aborted, report });
  }

  close(): void {
    this.thread?.close();
    this.thread = undefined;
  }

  private searchOnThread(search: Search, signal: AbortSignal, report: Report): Promise<SearchResult> {
    const stop = typeof SharedArrayBuffer === 'undefined' ? undefined : new Int32Array(new SharedArrayBuffer(4));
    const { promise, resolve, reject } = deferred<SearchResult>();
    let interim: SearchResult | undefined;
    const stopIfAborted = (): void => {
      if (!signal.aborted) return;
      if (stop !== undefined) Atomics.store(stop, 0, 1);
      else if (interim !== undefined) {
        this.close();
        resolve(interim);
      }
    };
    this.onFailure = reject;
    this.onReply = (reply) => {
      if (reply.kind === 'progress') return report(reply.lateWeight, reply.lowerBound);
      if (reply.kind === 'final') return resolve(reply.result);
      interim = reply.result;
      if ('order' in interim.solution) report(interim.solution.lateWeight, interim.solution.lowerBound);
      stopIfAborted();
    };
    this.thread ??= startThread<SearchRequest, Reply>(
      script,
      (reply) => this.onReply(reply),
      (error) => this.onFailure(error),
    );
    this.thread.send({ search, stop });
    signal.addEventListener('abort', stopIfAborted);
    stopIfAborted();
    return promise.finally(() => signal.removeEventListener('abort', stopIfAborted));
  }
}

/** `Promise.withResolvers`, which Node 20 lacks. */
function deferred<T>(): { promise: Promise<T>; resolve: (value: T) => void; reject: (error: unknown) => void } {
  let settle!: { resolve: (value: T) => void; reject: (error: unknown) => void };
  const promise = new Promise<T>((resolve, reject) => {
    settle = { resolve, reject };
  });
  return { promise, ...settle };
}

import type { Worker } from 'node:worker_threads';
import { MIB } from '../../../shared/model/size-limits.ts';
import type { FileResult } from '../../../shared/results/result.ts';
import { formatSummary } from '../../../shared/results/summary.ts';
import type { Entry } from './writer-thread.ts';

/** Told once a result is on disk, or why it is not. Never told if the thread fails. */
type Told = (fault: string | undefined) => void;

interface OpenPage {
  readonly bytes: Uint8Array<SharedArrayBuffer>;
  readonly entries: Entry[];
  readonly waiting: Told[];
  size: number;
}

const PAGE_BYTES = MIB;
/** A page is sent once it is this full, which leaves room for any usual small result. */
const FULL_BYTES = 0.6 * PAGE_BYTES;
const MAX_PAGES = 12;
const MAX_JOBS = 1000;

/**
 * A queue of results for a thread that only writes them. For many small files that is the best use of a second
 * core: the file system takes a third of their time, and a thread that solved would have to compile everything again.
 */
export class WriteQueue {
  private readonly thread: Worker;
  private readonly sent: OpenPage[] = [];
  private readonly spare: OpenPage['bytes'][] = [];
  private page?: OpenPage;
  private isOver = false;
  private onNews = (): void => {};

  constructor(thread: Worker) {
    this.thread = thread
      .on('message', (faults: (string | undefined)[]) => {
        const { bytes, waiting } = this.sent.shift() as OpenPage;
        for (const [at, tell] of waiting.entries()) tell(faults[at]);
        this.spare.push(bytes);
        this.onNews();
      })
      .on('error', () => undefined)
      .on('exit', () => {
        this.isOver = true;
        this.onNews();
      });
  }

  /** False if the caller must write this result itself. */
  async take({ summary, files }: FileResult, tell: Told): Promise<boolean> {
    if (this.page === undefined) await this.until(() => this.sent.length < MAX_PAGES);
    if (this.isOver || (summary.jobs ?? 0) > MAX_JOBS) return false;
    this.page ??= {
      bytes: this.spare.pop() ?? new Uint8Array(new SharedArrayBuffer(PAGE_BYTES)),
      entries: [],
      waiting: [],
      size: 0,
    };
    const { bytes, entries, waiting } = this.page;
    let { size } = this.page;
    const ranges: Entry['files'][number][] = [];
    for (const { name, chunks } of files) {
      const from = size;
      for (const chunk of chunks((least) =>
        size + least <= PAGE_BYTES ? bytes.subarray(size) : new Uint8Array(least),
      )) {
        if (size + chunk.length > PAGE_BYTES) return false;
        // Most chunks are made in their place.
        if (chunk.buffer !== bytes.buffer) bytes.set(chunk, size);
        size += chunk.length;
      }
      ranges.push([name, from, size]);
    }
    entries.push({ key: summary.source.key, summaryText: formatSummary(summary), files: ranges });
    waiting.push(tell);
    this.page.size = size;
    if (size >= FULL_BYTES) this.send();
    return true;
  }

  /** Resolves when all that was taken is written. */
  async end(): Promise<void> {
    this.send();
    await this.until(() => this.sent.length === 0);
    this.isOver = true;
    void this.thread.terminate();
  }

  private send(): void {
    if (this.page === undefined) return;
    this.thread.postMessage({ memory: this.page.bytes.buffer, entries: this.page.entries });
    this.sent.push(this.page);
    this.page = undefined;
  }

  private async until(isSo: () => boolean): Promise<void> {
    while (!this.isOver && !isSo()) {
      await new Promise<void>((wake) => {
        this.onNews = wake;
      });
    }
  }
}

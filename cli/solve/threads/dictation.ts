import type { Worker } from 'node:worker_threads';
import { MIB } from '../../../shared/model/size-limits.ts';
import type { FileResult } from '../../../shared/results/result.ts';
import { formatSummary } from '../../../shared/results/summary.ts';
import type { Entry } from './scribe.ts';

/** Told once a result is on disk, or why it is not. Never told if the thread fails. */
type Told = (fault: string | undefined) => void;

interface OpenSheet {
  readonly bytes: Uint8Array<SharedArrayBuffer>;
  readonly entries: Entry[];
  readonly waiting: Told[];
  size: number;
}

const SHEET_BYTES = MIB;
/** A sheet is sent once it is this full, which leaves room for any usual small result. */
const FULL_BYTES = 0.6 * SHEET_BYTES;
const MOST_SHEETS = 12;
const MOST_JOBS = 1000;

/**
 * The main thread's side of a thread that only writes results. For many small files that is the best use of a second
 * core: the file system takes a third of their time, and a thread that solved would have to compile everything again.
 */
export class Dictation {
  private readonly thread: Worker;
  private readonly sent: OpenSheet[] = [];
  private readonly spare: OpenSheet['bytes'][] = [];
  private sheet?: OpenSheet;
  private isOver = false;
  private onNews = (): void => {};

  constructor(thread: Worker) {
    this.thread = thread
      .on('message', (faults: (string | undefined)[]) => {
        const { bytes, waiting } = this.sent.shift() as OpenSheet;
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
    if (this.sheet === undefined) await this.until(() => this.sent.length < MOST_SHEETS);
    if (this.isOver || (summary.jobs ?? 0) > MOST_JOBS) return false;
    this.sheet ??= {
      bytes: this.spare.pop() ?? new Uint8Array(new SharedArrayBuffer(SHEET_BYTES)),
      entries: [],
      waiting: [],
      size: 0,
    };
    const { bytes, entries, waiting } = this.sheet;
    let { size } = this.sheet;
    const ranges: Entry['files'][number][] = [];
    for (const { name, chunks } of files) {
      const from = size;
      for (const chunk of chunks((least) =>
        size + least <= SHEET_BYTES ? bytes.subarray(size) : new Uint8Array(least),
      )) {
        if (size + chunk.length > SHEET_BYTES) return false;
        // Most chunks are made in their place.
        if (chunk.buffer !== bytes.buffer) bytes.set(chunk, size);
        size += chunk.length;
      }
      ranges.push([name, from, size]);
    }
    entries.push({ key: summary.source.key, summaryText: formatSummary(summary), files: ranges });
    waiting.push(tell);
    this.sheet.size = size;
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
    if (this.sheet === undefined) return;
    this.thread.postMessage({ memory: this.sheet.bytes.buffer, entries: this.sheet.entries });
    this.sent.push(this.sheet);
    this.sheet = undefined;
  }

  private async until(isSo: () => boolean): Promise<void> {
    while (!this.isOver && !isSo()) {
      await new Promise<void>((wake) => {
        this.onNews = wake;
      });
    }
  }
}

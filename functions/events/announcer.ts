import type { Pipeline } from '../runtime/pipeline.ts';
import { MAX_EVENTS, publishEvents } from './publish.ts';
import type { PipelineEvent } from './schema.ts';

/** The longest that an event waits for those of slower files. */
const LINGER_MILLISECONDS = 100;

/** Publishes the events of an invocation's files in one call, where they come close together. */
export class Announcer {
  private readonly pipeline: Pipeline;
  private filesUnderWay = 0;
  private waiting: { event: PipelineEvent; settle(published: Promise<void>): void }[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(pipeline: Pipeline) {
    this.pipeline = pipeline;
  }

  /** Resolves with what `work` gave, once the event for it, if there is one, has been published. */
  async announce<T>(work: Promise<T>, eventFor: (outcome: T) => PipelineEvent | undefined): Promise<T> {
    let published: Promise<void> | undefined;
    this.filesUnderWay++;
    try {
      const event = eventFor(await work);
      if (event) published = new Promise((settle) => this.waiting.push({ event, settle }));
    } finally {
      if (--this.filesUnderWay === 0 || this.waiting.length === MAX_EVENTS) this.flush();
      else if (published) this.timer ??= setTimeout(() => this.flush(), LINGER_MILLISECONDS);
    }
    await published;
    return work;
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const batch = this.waiting.splice(0);
    if (batch.length === 0) return;
    const published = publishEvents(
      this.pipeline,
      batch.map(({ event }) => event),
    );
    for (const { settle } of batch) settle(published);
  }
}

/**
 * Turns the first Ctrl-C during a search into a signal, so that the best schedule so far is written. At any other
 * time, and the second time, Ctrl-C ends the program at once: a listener could not run while a large file is read.
 */
export class Interrupt {
  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;
  private isListening = false;
  private readonly abort = (): void => this.controller.abort();

  searchBegan(): void {
    if (!this.isListening) process.once('SIGINT', this.abort);
    this.isListening = true;
  }

  searchEnded(): void {
    if (this.isListening) process.off('SIGINT', this.abort);
    this.isListening = false;
  }
}

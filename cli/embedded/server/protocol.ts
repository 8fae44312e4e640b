/** A request that the emulator has no answer for. */
export interface ExtraRequest {
  /** `page`, or an operation of Step Functions. */
  readonly operation: string;
  readonly body: string;
}

export interface ExtraReply {
  readonly status: number;
  readonly contentType: string;
  readonly body: string;
}

export interface ServerOptions {
  /** @default any free port */
  readonly port?: number;
  /** Must not reject. */
  readonly answerExtra?: (request: ExtraRequest) => Promise<ExtraReply>;
}

export interface Server {
  readonly endpoint: string;
  close(): Promise<void>;
}

/** Between the server's thread and the one that started it. */
export type ThreadStart = { readonly port?: number; readonly hasExtras: boolean };
export type FromThread = { readonly endpoint: string } | { readonly id: number; readonly request: ExtraRequest };
export type ToThread = { readonly id: number; readonly reply: ExtraReply };

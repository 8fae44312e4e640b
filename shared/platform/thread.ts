/** Another thread, as its owner sees it. It is the same in Node and in a browser. */
export interface Thread<Request> {
  send(request: Request): void;
  close(): void;
}

/** Starts a thread that runs this script. */
export type StartThread = <Request, Reply>(
  script: string,
  onReply: (reply: Reply) => void,
  onFailure: (error: unknown) => void,
) => Thread<Request>;

/** Within such a script, answers the owner's requests. */
export type Serve = <Request, Reply>(handle: (request: Request, reply: (message: Reply) => void) => void) => void;

export type ClientErrorCode =
  /** The stack, its region or the credentials could not be found, or nothing answers at the endpoint. */
  | 'no_stack'
  | 'bad_argument'
  /** The file is missing, dead-lettered or unreadable, so waiting would not help. */
  | 'no_result'
  | 'timed_out'
  /** A newer result has taken the place of the one being read. */
  | 'replaced';

/**
 * What the client itself refuses or gives up on. Errors of AWS pass through as they are.
 *
 * @example
 * try {
 *   await client.waitForResult('monday.csv', { timeoutSeconds: 60 });
 * } catch (error) {
 *   if (!(error instanceof ClientError && error.code === 'timed_out')) throw error;
 * }
 */
export class ClientError extends Error {
  override readonly name = 'ClientError';
  readonly code: ClientErrorCode;

  constructor(code: ClientErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

const warned = new Set<string>();

/** For a mistake that must not stop a program. Node prints it, and `process.on('warning')` hears it. Each is said once. */
export function warn(code: 'unknown_option' | 'left_out', message: string): void {
  if (!warned.has(message)) process.emitWarning(message, { type: 'MooreWarning', code });
  warned.add(message);
}

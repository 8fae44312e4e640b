import type { ClientRequest } from 'node:http';

/** AWS advises retrying a small request after about 2 s. */
export const LAMBDA_SILENCE_MILLISECONDS = 3000;

/**
 * How long each try of a call may be silent, in multiples of the limit for an ordinary first try. Further tries keep
 * the last figure. A first try is short, as its connection may be dead; a later one waits for a slow service.
 */
const MULTIPLES_BY_TRY = {
  /** On Lambda these add up to 30 s, half of a light batch's time. */
  ordinary: [1, 1.5, 2, 2.5, 3],
  /** Behind many delete markers, S3 can be silent for two minutes. */
  listing: [5, 60],
  /** S3 can take several minutes to join the parts of an upload. */
  completion: [10, 100, 140],
} as const;

const MAX_SILENCE_MILLISECONDS = 7 * 60_000;

/** The milliseconds for which this request of the SDK may transfer nothing. */
export function silenceLimit(request: ClientRequest, ordinaryMilliseconds: number): number {
  const multiples = MULTIPLES_BY_TRY[kindOf(request)];
  const attempt = Number(/attempt=(\d+)/.exec(String(request.getHeader('amz-sdk-request')))?.[1] ?? 1);
  const multiple = multiples[Math.min(attempt, multiples.length) - 1];
  return Math.min(multiple * ordinaryMilliseconds, MAX_SILENCE_MILLISECONDS);
}

function kindOf({ method, path }: ClientRequest): keyof typeof MULTIPLES_BY_TRY {
  if (/[?&]list-type=/.test(path)) return 'listing';
  return method === 'POST' && /[?&]uploadId=/.test(path) ? 'completion' : 'ordinary';
}

import { CORRELATION_METADATA } from '../functions/deployment.ts';
import type { Store, StoreConfig } from '../functions/runtime/config.ts';
import { MAX_KEY_BYTES } from '../functions/store/layout.ts';
import { putChunks } from '../functions/store/s3.ts';
import { isJobFileKey, SETTINGS_FILE } from '../shared/model/keys.ts';
import { ClientError } from './errors.ts';
import type { Content, SubmitOptions } from './types.ts';

/** What an HTTP header carries unchanged. */
const CORRELATION_ID = /^[!-~](?:[ -~]{0,254}[!-~])?$/;

export async function submit(
  { s3, config }: Store,
  key: string,
  content: Content,
  options: SubmitOptions = {},
): Promise<void> {
  const { correlationId } = options;
  checkUpload(config, key, options);
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  // A typed array from another realm, as under Jest, is no `instanceof Uint8Array`.
  const chunks = ArrayBuffer.isView(bytes) ? [bytes] : bytes;
  const Metadata = correlationId === undefined ? undefined : { [CORRELATION_METADATA]: correlationId };
  await putChunks(s3, { Bucket: config.jobsBucket, Key: config.jobsPrefix + key, Metadata }, chunks);
}

export function checkUpload({ jobsPrefix }: StoreConfig, key: string, { correlationId }: SubmitOptions): void {
  if (Buffer.byteLength(jobsPrefix + key) > MAX_KEY_BYTES) {
    throw new ClientError('bad_argument', `The key ${key} passes S3's ${MAX_KEY_BYTES} bytes. Shorten it.`);
  }
  if (!isJobFileKey(key) && key.split('/').at(-1) !== SETTINGS_FILE) {
    throw new ClientError('bad_argument', `"${key}" would never be solved: it is a folder, hidden, or a lock file.`);
  }
  if (correlationId !== undefined && !CORRELATION_ID.test(correlationId)) {
    throw new ClientError(
      'bad_argument',
      'A correlation id is up to 256 printable ASCII characters, with no space at either end.',
    );
  }
}

import { PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Sha256 } from '../../functions/runtime/sha256.ts';

/** The emulator checks no signature, so nothing else would notice a wrong one. */
async function signatureWith(options, secretAccessKey) {
  let signed: Record<string, string>;
  const handle = async ({ headers }) => {
    signed = headers;
    return { response: { statusCode: 200, headers: {} } };
  };
  const client = new S3Client({
    ...options,
    credentials: { accessKeyId: 'id', secretAccessKey },
    requestHandler: { handle },
  });
  // The one header that differs from call to call.
  client.middlewareStack.addRelativeTo(
    (next) => (args) => {
      args.request.headers['amz-sdk-invocation-id'] = 'fixed';
      return next(args);
    },
    { relation: 'before', toMiddleware: 'httpSigningMiddleware' },
  );
  await client.send(new PutObjectCommand({ Bucket: 'results', Key: 'é.csv', Body: 'text' }));
  return signed.authorization;
}

test("requests are signed as with the SDK's own hash, also as keys come and go", async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  for (let secret = 0; secret < 12; secret++) {
    const ours = await signatureWith({ sha256: Sha256 }, `secret ${secret}`);
    expect(ours).toMatch(/Signature=[0-9a-f]{64}$/);
    expect(ours).toBe(await signatureWith({}, `secret ${secret}`));
  }
});

test('it gives the HMAC of RFC 4231, case 2, whatever form the key has', async () => {
  const bytes = new TextEncoder().encode('-Jefe');
  for (const key of ['Jefe', bytes.subarray(1), bytes.slice(1).buffer]) {
    const hmac = new Sha256(key);
    hmac.update('forgotten');
    hmac.reset();
    hmac.update('what do ya want for nothing?');
    expect(Buffer.from(await hmac.digest()).toString('hex')).toBe(
      '5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843',
    );
  }
});

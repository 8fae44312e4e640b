/** The buckets of `moore run` and those of the emulator answer the pipeline's calls alike. */
import { DeleteObjectCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import { afterAll, describe, expect, test } from 'vitest';
import { memoryBuckets } from '../../../cli/embedded/memory-buckets.ts';
import { mapConcurrently } from '../../../functions/runtime/concurrency.ts';
import { headObject, openObject, readSlices } from '../../../functions/store/download.ts';
import { listObjects, putChunks } from '../../../functions/store/s3.ts';
import { startStack } from '../../functions/support.ts';

const Bucket = 'results';
const stack = await startStack();
afterAll(() => stack.close());

describe.each([
  ['in memory', memoryBuckets()],
  ['in the emulator', stack.s3],
])('%s', (_, s3) => {
  const put = (Key, Body, condition = {}) => s3.send(new PutObjectCommand({ Bucket, Key, Body, ...condition }));

  test('a conditional write needs its condition, and a deleted object is missing', async () => {
    const refused = { $metadata: { httpStatusCode: 412 } };
    const { ETag } = await put('a', 'abc', { IfNoneMatch: '*' });
    expect(await headObject(s3, { Bucket, Key: 'a' })).toMatchObject({
      etag: '"900150983cd24fb0d6963f7d28e17f72"',
      size: 3,
    });
    await expect(put('a', 'two', { IfNoneMatch: '*' })).rejects.toMatchObject(refused);
    await put('a', 'two', { IfMatch: ETag });
    await expect(put('a', 'three', { IfMatch: ETag })).rejects.toMatchObject(refused);
    expect(await openObject(s3, { Bucket: 'jobs', Key: 'a' })).toBeUndefined();
    await s3.send(new DeleteObjectCommand({ Bucket, Key: 'a' }));
    expect([await openObject(s3, { Bucket, Key: 'a' }), await headObject(s3, { Bucket, Key: 'a' })]).toEqual([
      undefined,
      undefined,
    ]);
  });

  test.each([0, 9 * 2 ** 20])('%i bytes come back whole and in slices', async (size) => {
    const [location, bytes] = [{ Bucket, Key: `${size}` }, Buffer.alloc(size, 'abcdefg')];
    await putChunks(s3, location, [bytes]);
    expect((await (await openObject(s3, location)).read()).equals(bytes)).toBe(true);
    expect(Buffer.concat(await Array.fromAsync(readSlices(s3, location, 3_000_000))).equals(bytes)).toBe(true);
  });

  test("a listing of several pages has every key once, in S3's order", async () => {
    const keys = Array.from({ length: 1010 }, (_, index) => `list/${['a', 'B', '&<', 'é'][index % 4]}${index}`);
    await mapConcurrently(keys, 20, (key) => put(key, '-'));
    const listed = async (after) =>
      (await Array.fromAsync(listObjects(s3, Bucket, 'list/', after))).map(({ Key }) => Key);
    keys.sort();
    expect([await listed(), await listed(keys[1000])]).toEqual([keys, keys.slice(1001)]);
  });
});

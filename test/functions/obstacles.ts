import { randomUUID } from 'node:crypto';

export function awsError(name, httpStatusCode) {
  return Object.assign(new Error(name), { name, $metadata: { httpStatusCode } });
}

/**
 * What the emulator lacks. `obstacles` maps a key of either bucket to `denied`, `archived`, `failing` or `encrypted`;
 * the last gives each upload an ETag of its own, as SSE-KMS does. An upload of the key ends `archived`.
 */
export function withObstacles(s3, obstacles = new Map(), etags = new Map()) {
  return {
    obstacles,
    /** The same obstacles before another client. */
    over: (other) => withObstacles(other, obstacles, etags),
    async send(command) {
      const name = command.constructor.name;
      const { Key } = command.input;
      // Ahead of the upload, whose notification must not meet the obstacle.
      if (name === 'PutObjectCommand' && obstacles.get(Key) === 'archived') obstacles.delete(Key);
      const obstacle = obstacles.get(Key);
      const isRead = name === 'GetObjectCommand' || name === 'HeadObjectCommand';
      if (isRead && obstacle === 'denied') throw awsError('AccessDenied', 403);
      if (isRead && obstacle === 'failing') throw awsError('InternalError', 500);
      if (name === 'GetObjectCommand' && obstacle === 'archived') throw awsError('InvalidObjectState', 403);
      // The emulator would not know the made-up ETag.
      if (obstacle === 'encrypted' && command.input.IfMatch) throw awsError('PreconditionFailed', 412);
      const response = await s3.send(command);
      if (name === 'PutObjectCommand' && obstacle === 'encrypted') etags.set(Key, `"${randomUUID()}"`);
      if (isRead && obstacle === 'archived') return { ...response, StorageClass: 'GLACIER' };
      return isRead && obstacle === 'encrypted' ? { ...response, ETag: etags.get(Key) } : response;
    },
  };
}

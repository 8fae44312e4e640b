import { createHash, createHmac, createSecretKey, type Hash, type Hmac, type KeyObject } from 'node:crypto';

type Secret = string | ArrayBuffer | ArrayBufferView;

/** A few services' signing keys, which change by the day. */
const MAX_KEYS = 16;
const keys = new Map<Secret, KeyObject>();

/**
 * Node's SHA-256 and HMAC, for the SDK's signer. The SDK's own has Node import the same two keys for every request, and
 * copies each hash to finish it, which together cost more than the hashing.
 */
export class Sha256 {
  private readonly secret: Secret | undefined;
  private state: Hash | Hmac;

  constructor(secret?: Secret) {
    this.secret = secret;
    this.state = this.start();
  }

  update(data: Uint8Array | string): void {
    this.state.update(data);
  }

  async digest(): Promise<Uint8Array> {
    return this.state.digest();
  }

  reset(): void {
    this.state = this.start();
  }

  private start(): Hash | Hmac {
    return this.secret ? createHmac('sha256', keyFor(this.secret)) : createHash('sha256');
  }
}

function keyFor(secret: Secret): KeyObject {
  if (keys.size === MAX_KEYS) keys.clear();
  const key = keys.get(secret) ?? createSecretKey(bytesOf(secret));
  keys.set(secret, key);
  return key;
}

function bytesOf(secret: Secret): Uint8Array {
  if (typeof secret === 'string') return Buffer.from(secret);
  return ArrayBuffer.isView(secret)
    ? new Uint8Array(secret.buffer, secret.byteOffset, secret.byteLength)
    : new Uint8Array(secret);
}

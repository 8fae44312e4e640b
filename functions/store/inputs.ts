import { createHash } from 'node:crypto';
import { settingsKeysFor } from '../../shared/model/keys.ts';
import { LIMITS } from '../../shared/model/size-limits.ts';
import type { Store, StoreConfig } from '../runtime/config.ts';
import { openObject } from './download.ts';
import { MAX_KEY_BYTES, sha256 } from './layout.ts';
import type { Version } from './s3.ts';

export interface FolderSettings extends Version {
  readonly key: string;
  /** Absent if the file is over the limit. */
  readonly json?: Uint8Array;
  /** What its ETag would be after a plain upload. Under SSE-KMS, the same bytes get a new ETag each time. */
  readonly contentTag: string;
}

export type SettingsFinder = (jobKey: string) => Promise<FolderSettings | undefined>;

/**
 * Finds a file's nearest settings, asking about each folder once, unless the caller knows from a listing that it has
 * none. It never asks again, so keep it for one pass.
 */
export function settingsFinder({ s3, config }: Store, mayExist = (_key: string): boolean => true): SettingsFinder {
  const known = new Map<string, Promise<FolderSettings | undefined>>();
  const read = async (key: string): Promise<FolderSettings | undefined> => {
    const Key = config.jobsPrefix + key;
    if (Buffer.byteLength(Key) > MAX_KEY_BYTES || !mayExist(key)) return undefined;
    const object = await openObject(s3, { Bucket: config.jobsBucket, Key });
    if (object === undefined) return undefined;
    const { etag, size, uploadedAt } = object;
    if (size > LIMITS.settingsBytes) {
      object.discard();
      return { key, etag, size, uploadedAt, contentTag: etag };
    }
    const json = await object.read();
    return { key, etag, size, uploadedAt, json, contentTag: `"${createHash('md5').update(json).digest('hex')}"` };
  };
  return async (jobKey) => {
    for (const key of settingsKeysFor(jobKey)) {
      if (!known.has(key)) known.set(key, read(key));
      const settings = await known.get(key);
      if (settings) return settings;
    }
    return undefined;
  };
}

/**
 * Names all that a result depends on. The upload time is part of that, as the default `start` for dates.
 *
 * A new result records the first name. The second, if there is one, is how version 0.1.0 named the same inputs.
 */
export function fingerprints(config: StoreConfig, job: Version, settings: FolderSettings | undefined): string[] {
  return [...new Set([settings?.contentTag, settings?.etag])].map((settingsTag) => {
    const inputs = [job.etag, job.uploadedAt, settings?.key, settingsTag, config.defaultSettings || undefined];
    return sha256(JSON.stringify(inputs)).slice(0, 32);
  });
}

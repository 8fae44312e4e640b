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
  /** The MD5 of the contents, written as an ETag. Under SSE-KMS, S3 gives the same bytes a new ETag at each upload. */
  readonly contentTag: string;
}

export type SettingsFinder = (jobKey: string) => Promise<FolderSettings | undefined>;

/**
 * Finds a file's nearest `_settings.json`. Each folder is requested once, and not at all if the caller knows from a
 * listing that it has none. The answers are cached for good, so use one finder for only one batch or sweep.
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
 * Hashes everything that a result depends on. That includes the upload time, which is the default `start` for dates.
 *
 * A new result records the first fingerprint. The second, if there is one, is what version 0.1.0 made of the same
 * inputs.
 */
export function fingerprints(config: StoreConfig, job: Version, settings: FolderSettings | undefined): string[] {
  return [...new Set([settings?.contentTag, settings?.etag])].map((settingsTag) => {
    const inputs = [job.etag, job.uploadedAt, settings?.key, settingsTag, config.defaultSettings || undefined];
    return sha256(JSON.stringify(inputs)).slice(0, 32);
  });
}

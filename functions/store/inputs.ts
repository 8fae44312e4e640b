import { settingsKeysFor } from '../../shared/model/keys.ts';
import { LIMITS } from '../../shared/model/size-limits.ts';
import type { Store, StoreConfig } from '../runtime/config.ts';
import { MAX_KEY_BYTES, sha256 } from './layout.ts';
import { openObject, type Version } from './s3.ts';

export interface FolderSettings extends Version {
  readonly key: string;
  /** Absent if the file is over the limit. */
  readonly json?: Uint8Array;
}

export type SettingsFinder = (jobKey: string) => Promise<FolderSettings | undefined>;

/** Finds a file's nearest settings, asking about each folder once. It never asks again, so keep it for one pass. */
export function settingsFinder({ s3, config }: Store): SettingsFinder {
  const known = new Map<string, Promise<FolderSettings | undefined>>();
  const read = async (key: string): Promise<FolderSettings | undefined> => {
    const Key = config.jobsPrefix + key;
    if (Buffer.byteLength(Key) > MAX_KEY_BYTES) return undefined;
    const object = await openObject(s3, { Bucket: config.jobsBucket, Key });
    if (object === undefined) return undefined;
    const { read, discard, ...version } = object;
    if (version.size <= LIMITS.settingsBytes) return { ...version, key, json: await read() };
    discard();
    return { ...version, key };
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

/** Names all that a result depends on. The upload time is part of that, as the default `start` for dates. */
export function fingerprint(config: StoreConfig, job: Version, settings: FolderSettings | undefined): string {
  const inputs = [job.etag, job.uploadedAt, settings?.key, settings?.etag, config.defaultSettings || undefined];
  return sha256(JSON.stringify(inputs)).slice(0, 32);
}

/** A run's working files, which carry between its steps what is too big for the state machine's payloads. */

import { PutObjectCommand } from '@aws-sdk/client-s3';
import type { DigestEntry } from '../../shared/results/digest/digest.ts';
import type { Store } from '../runtime/config.ts';
import { MissingObject, openObject } from '../store/download.ts';
import { digestId, WORK_FOLDER } from '../store/layout.ts';
import type { Location } from '../store/s3.ts';
import type { NightlyState } from './steps.ts';

export interface ListedObject {
  /** Without the jobs prefix. */
  readonly key: string;
  readonly etag: string;
  readonly size: number;
  readonly uploadedAt: string;
}

/** A file that the sweep found without the result it should have. */
export interface AwaitedFile {
  readonly key: string;
  /** The fingerprints of the file's inputs at the sweep. Absent if they could not be read. */
  readonly inputs?: readonly string[];
  /** The run that a forced solve is to replace. */
  readonly replaces?: string;
}

export interface PartProgress {
  readonly entries: DigestEntry[];
  readonly awaited: AwaitedFile[];
  readonly enqueued: number;
  readonly timedOut?: boolean;
}

interface Documents {
  /** Consecutive objects of the jobs bucket, whether or not they are job files. */
  readonly parts: ListedObject[];
  readonly progress: PartProgress;
}

/** `sorted` holds lines of entries, worst first: one file for each part, then one for each merge. */
type Kind = keyof Documents | 'sorted';

export class WorkFolder {
  private readonly store: Store;
  readonly prefix: string;

  constructor(store: Store, { executionName, startedAt }: NightlyState) {
    this.store = store;
    this.prefix = `${store.config.resultsPrefix}${WORK_FOLDER}${digestId(executionName, startedAt)}/`;
  }

  locationOf(kind: Kind, index: number): Location {
    return { Bucket: this.store.config.resultsBucket, Key: `${this.prefix}${kind}/${`${index}`.padStart(7, '0')}` };
  }

  async find<Name extends keyof Documents>(kind: Name, index: number): Promise<Documents[Name] | undefined> {
    const object = await openObject(this.store.s3, this.locationOf(kind, index));
    return object && JSON.parse((await object.read()).toString());
  }

  async read<Name extends keyof Documents>(kind: Name, index: number): Promise<Documents[Name]> {
    const document = await this.find(kind, index);
    if (document === undefined) throw new MissingObject(this.locationOf(kind, index));
    return document;
  }

  async write<Name extends keyof Documents>(kind: Name, index: number, value: Documents[Name]): Promise<void> {
    await this.store.s3.send(new PutObjectCommand({ ...this.locationOf(kind, index), Body: JSON.stringify(value) }));
  }
}

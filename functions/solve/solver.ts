import type { Context } from 'aws-lambda';
import type { SettingsLayer } from '../../shared/input/settings.ts';
import type { DiagnosticCode } from '../../shared/model/codes.ts';
import { LIMITS, MIB } from '../../shared/model/size-limits.ts';
import type { FileResult } from '../../shared/results/result.ts';
import { refuseFile, solveSource } from '../../shared/solve-file.ts';
import type { Lane } from '../deployment.ts';
import type { Pipeline } from '../runtime/pipeline.ts';
import type { ObjectFacts, OpenObject } from '../store/download.ts';
import type { FolderSettings } from '../store/inputs.ts';
import { previousInBucket } from '../store/previous.ts';
import type { CommittedSummary } from '../store/records.ts';

/** Memory set aside for Node, the AWS SDK and the buffers of an upload. */
const RUNTIME_BYTES = 160 * MIB;

/** A batch's files are in memory together, and must all be done within the one timeout. */
export const LIGHT_FILE = { storedBytes: 8 * MIB, shareOfMemory: 1 / 6, searchSeconds: 2 } as const;

/** No file is started, and no search goes on, with less time left than this. It is for reading and writing. */
const RESERVE_MILLISECONDS: Record<Lane, number> = { light: 10_000, heavy: 120_000 };

/** Not a fault: the invocation has no time left for the file, or other workers keep committing first. */
export class HandBack extends Error {}

/** Not a fault: the file needs more memory or time than the light lane has. */
export class NeedsHeavyLane extends Error {}

export interface JobFile extends ObjectFacts {
  /** Absent if the file is archived. */
  readonly body?: OpenObject;
}

/** All that a result is made from. */
export interface Inputs {
  readonly key: string;
  readonly job: JobFile;
  readonly settings: FolderSettings | undefined;
  /** The default `start` for dates. */
  readonly now: Date;
  /** Of the job file and the settings. */
  readonly fingerprints: readonly string[];
  /** The result that the new one is to replace. */
  readonly replaces: CommittedSummary | undefined;
}

export type FileSolver = (inputs: Inputs) => Promise<FileResult>;

/** Solves an invocation's files within its lane's time and memory: downloads overlap, solving takes turns. */
export function solverFor(pipeline: Pipeline, lane: Lane, context: Context): FileSolver {
  const { config, telemetry } = pipeline;
  const isLight = lane === 'light';
  const memoryBytes = Number(context.memoryLimitInMB) * MIB * (isLight ? LIGHT_FILE.shareOfMemory : 1);
  const mostBytes = isLight ? LIGHT_FILE.storedBytes : Math.min(LIMITS.textBytes, memoryBytes / 2);
  let lastTurn: Promise<unknown> = Promise.resolve();

  const mayRead = (size: number): boolean => {
    if (isLight && size > mostBytes)
      throw new NeedsHeavyLane('The file or its previous plan is too big for the light lane.');
    return size <= mostBytes;
  };

  return async ({ key, job, settings, now, fingerprints, replaces }) => {
    const previousSource = replaces
      ? previousInBucket(pipeline, replaces, fingerprints, mayRead)
      : (config.previousElsewhere?.(key) ?? { find: () => undefined });
    const refuse = (message: string, code: DiagnosticCode = 'too_large'): Promise<FileResult> => {
      return refuseFile({ key, size: job.size, etag: job.etag }, { code, message }, previousSource);
    };
    if (job.body === undefined) {
      return refuse(
        'The file is archived in S3. Upload it again, or restore it and copy it over itself.',
        'archived_file',
      );
    }
    if (settings && !settings.json) {
      return refuse(`${settings.key} is over ${LIMITS.settingsBytes / MIB} MB. It should hold only settings.`);
    }
    if (!mayRead(job.size)) {
      return refuse(`The file is over the ${Math.floor(mostBytes / MIB)} MB that can be read here. Split it.`);
    }
    const defaults: SettingsLayer[] = [];
    if (config.defaultSettings) defaults.push({ origin: "the deployment's defaults", json: config.defaultSettings });
    if (settings?.json) defaults.push({ origin: settings.key, json: settings.json });
    const source = { key, bytes: await job.body.read(), etag: job.etag };

    const turn = lastTurn.then(async () => {
      const spare = context.getRemainingTimeInMillis() - RESERVE_MILLISECONDS[lane];
      if (spare <= 0) throw new HandBack('The invocation is out of time.');
      const began = Date.now();
      const result = await solveSource(source, {
        ...config.searchControl,
        now,
        defaults,
        previousSource,
        overrides: config.overrides,
        deadline: began + spare,
        memoryBytes: memoryBytes - RUNTIME_BYTES,
        searchSeconds: isLight ? LIGHT_FILE.searchSeconds : undefined,
      });
      if (isLight && result.cappedBy)
        throw new NeedsHeavyLane(`The file is past the light lane's cap on ${result.cappedBy}.`);
      telemetry.measure('solveMilliseconds', Date.now() - began);
      return result;
    });
    lastTurn = turn.catch(() => undefined);
    return turn;
  };
}

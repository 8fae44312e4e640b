import type { SNSClient } from '@aws-sdk/client-sns';
import type { METRICS } from '../deployment.ts';
import type { PipelineEvent } from '../events/schema.ts';
import type { Config, QueuedStore } from './config.ts';

/** Logs and metrics. Fields name files and runs, and never hold a file's contents. */
export interface Telemetry {
  info(message: string, fields: Record<string, unknown>): void;
  error(message: string, fields: Record<string, unknown>): void;
  measure(metric: keyof typeof METRICS, value: number): void;
  begin(requestId: string): void;
  end(): void;
}

/** For a program that runs the handlers itself, and shows what becomes of each file. */
export interface Watcher {
  answered?(key: string): void;
  failed?(key: string, error: unknown): void;
}

export type EventSender = (events: readonly PipelineEvent[]) => Promise<void>;

/** All that a handler talks to. */
export interface Pipeline extends QueuedStore {
  readonly sns: SNSClient;
  /** Present if events also go to EventBridge. */
  readonly sendToBus?: EventSender;
  readonly config: Config;
  readonly telemetry: Telemetry;
  readonly watcher?: Watcher;
}

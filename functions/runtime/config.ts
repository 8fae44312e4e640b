import type { SQSClient } from '@aws-sdk/client-sqs';
import type { SettingsLayer } from '../../shared/input/settings.ts';
import type { SearchControl } from '../../shared/planning/search-control.ts';
import type { PreviousSource } from '../../shared/previous-result.ts';
import { ENVIRONMENT } from '../deployment.ts';
import type { S3Sender } from './bucket-clients.ts';

/** Where a deployment keeps its files, and the settings that it applies to them. */
export interface StoreConfig {
  readonly jobsBucket: string;
  readonly jobsPrefix: string;
  readonly resultsBucket: string;
  readonly resultsPrefix: string;
  readonly defaultSettings?: string;
}

export interface Config extends StoreConfig {
  readonly lightQueueUrl: string;
  readonly heavyQueueUrl: string;
  readonly lightDeadLettersUrl: string;
  readonly topicArn: string;
  readonly eventBusArn?: string;
  readonly service: string;
  /** This and the following fields are for the embedded stack. The overrides are the flags of `moore run`. */
  readonly overrides?: SettingsLayer;
  /** Where the previous plan of a key that has no result here is. */
  readonly previousElsewhere?: (key: string) => PreviousSource | undefined;
  readonly firstRetrySeconds?: number;
  /** Moves searches to another thread, because the embedded handlers all share one. */
  readonly searchControl?: SearchControl;
}

/** What is needed to read a file's status. */
export interface Store {
  readonly s3: S3Sender;
  readonly config: StoreConfig;
}

/** What is needed to enqueue a file again. */
export interface QueuedStore extends Store {
  readonly sqs: SQSClient;
  readonly config: StoreConfig & Pick<Config, 'lightQueueUrl'>;
}

export function readConfig(environment: NodeJS.ProcessEnv): Config {
  const optional = (name: keyof typeof ENVIRONMENT): string => environment[ENVIRONMENT[name]] ?? '';
  const required = (name: keyof typeof ENVIRONMENT): string => {
    if (!optional(name)) throw new Error(`The environment variable ${ENVIRONMENT[name]} is not set.`);
    return optional(name);
  };
  return {
    jobsBucket: required('jobsBucket'),
    jobsPrefix: optional('jobsPrefix'),
    resultsBucket: required('resultsBucket'),
    resultsPrefix: optional('resultsPrefix'),
    lightQueueUrl: required('lightQueueUrl'),
    heavyQueueUrl: required('heavyQueueUrl'),
    lightDeadLettersUrl: optional('lightDeadLettersUrl'),
    topicArn: required('topicArn'),
    eventBusArn: optional('eventBusArn') || undefined,
    defaultSettings: optional('defaultSettings') || undefined,
    service: required('service'),
  };
}

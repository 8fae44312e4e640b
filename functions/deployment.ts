/** What the handlers need from their surroundings, stated once for the stack, the embedded runner and the commands. */

/** Every function gets every variable. */
export const ENVIRONMENT = {
  jobsBucket: 'MOORE_JOBS_BUCKET',
  /** Optional: empty or ending in `/`. A file's key is what follows it. */
  jobsPrefix: 'MOORE_JOBS_PREFIX',
  resultsBucket: 'MOORE_RESULTS_BUCKET',
  /** Optional: empty or ending in `/`. */
  resultsPrefix: 'MOORE_RESULTS_PREFIX',
  lightQueueUrl: 'MOORE_LIGHT_QUEUE_URL',
  heavyQueueUrl: 'MOORE_HEAVY_QUEUE_URL',
  /** Optional: without it, a file that fails every try in the light lane gets the heavy lane's tries too. */
  lightDeadLettersUrl: 'MOORE_LIGHT_DEAD_LETTERS_URL',
  topicArn: 'MOORE_TOPIC_ARN',
  /** Optional: an EventBridge bus that gets the events too. */
  eventBusArn: 'MOORE_EVENT_BUS_ARN',
  /** Optional: the deployment's default settings, as JSON. */
  defaultSettings: 'MOORE_DEFAULT_SETTINGS',
  /** The value of the metrics' one dimension, which tells deployments apart. */
  service: 'MOORE_SERVICE',
} as const;

/** The stack's outputs, by which the commands find a deployment. Empty optional values are left out. */
export const OUTPUTS = {
  jobsBucket: 'JobsBucket',
  jobsPrefix: 'JobsPrefix',
  resultsBucket: 'ResultsBucket',
  resultsPrefix: 'ResultsPrefix',
  lightQueueUrl: 'LightQueueUrl',
  heavyQueueUrl: 'HeavyQueueUrl',
  topicArn: 'TopicArn',
  /** Must equal the environment variable exactly, because the text is part of each result's fingerprint. */
  defaultSettings: 'DefaultSettings',
  stateMachineArn: 'NightlyStateMachineArn',
} as const;

export type Lane = 'light' | 'heavy';
export type FunctionName = Lane | 'deadLetter' | 'sweep' | 'wait' | 'digest';

/** `jobs` and `results` are the objects under the prefix, and `work` the nightly run's among the results. */
export type Resource =
  | 'jobs'
  | 'jobsBucket'
  | 'results'
  | 'resultsBucket'
  | 'work'
  | 'lightQueue'
  | 'lightDeadLetters'
  | 'heavyQueue'
  | 'topic'
  | 'eventBus';

export interface FunctionSpec {
  /** `functions/<folder>/handler.ts` exports `handler`. */
  readonly folder: string;
  readonly memoryMb: number;
  readonly timeoutSeconds: number;
  /** The permissions that it needs besides those of its event source mapping. */
  readonly actions: Readonly<Partial<Record<Resource, readonly string[]>>>;
}

// Without an unconditional s3:ListBucket, S3 answers 403 rather than 404 for a missing key.
const READ_BOTH_BUCKETS = {
  jobs: ['s3:GetObject'],
  jobsBucket: ['s3:ListBucket'],
  results: ['s3:GetObject'],
  resultsBucket: ['s3:ListBucket'],
} as const;

const ANNOUNCE = { topic: ['sns:Publish'], eventBus: ['events:PutEvents'] } as const;

const SOLVE = {
  ...READ_BOTH_BUCKETS,
  results: ['s3:GetObject', 's3:PutObject', 's3:AbortMultipartUpload', 's3:DeleteObject'],
  ...ANNOUNCE,
} as const;

export const FUNCTIONS: Readonly<Record<FunctionName, FunctionSpec>> = {
  light: {
    folder: 'solve',
    // One whole vCPU.
    memoryMb: 1769,
    timeoutSeconds: 60,
    actions: {
      ...SOLVE,
      lightQueue: ['sqs:ChangeMessageVisibility', 'sqs:SendMessage'],
      lightDeadLetters: ['sqs:SendMessage'],
      heavyQueue: ['sqs:SendMessage'],
    },
  },
  heavy: {
    folder: 'solve-heavy',
    // The most that a new account may ask for.
    memoryMb: 3008,
    timeoutSeconds: 900,
    actions: { ...SOLVE, heavyQueue: ['sqs:ChangeMessageVisibility'] },
  },
  deadLetter: { folder: 'dead-letter', memoryMb: 256, timeoutSeconds: 30, actions: { results: ['s3:PutObject'] } },
  sweep: {
    folder: 'sweep',
    memoryMb: 1024,
    timeoutSeconds: 300,
    actions: { ...READ_BOTH_BUCKETS, work: ['s3:PutObject'], lightQueue: ['sqs:SendMessage'] },
  },
  wait: {
    folder: 'wait',
    memoryMb: 1024,
    timeoutSeconds: 300,
    actions: { ...READ_BOTH_BUCKETS, work: ['s3:PutObject'] },
  },
  digest: {
    folder: 'digest',
    memoryMb: 1769,
    timeoutSeconds: 900,
    actions: {
      results: ['s3:GetObject', 's3:PutObject', 's3:AbortMultipartUpload'],
      resultsBucket: ['s3:ListBucket'],
      work: ['s3:DeleteObject'],
      ...ANNOUNCE,
    },
  },
};

/** A queue and its event source mapping, which must report batch item failures and has no batching window. */
export interface QueueSpec {
  readonly consumer: FunctionName;
  readonly batchSize: number;
  readonly maxConcurrency: number;
  readonly visibilitySeconds: number;
  readonly retentionDays: number;
}

function queueFor(consumer: FunctionName, spec: Omit<QueueSpec, 'consumer' | 'visibilitySeconds'>): QueueSpec {
  return { consumer, visibilitySeconds: 6 * FUNCTIONS[consumer].timeoutSeconds, ...spec };
}

/** The jobs bucket sends `s3:ObjectCreated:*` under the jobs prefix to the light queue. */
export const QUEUES: Readonly<Record<Lane, QueueSpec>> = {
  light: queueFor('light', { batchSize: 10, maxConcurrency: 5, retentionDays: 4 }),
  heavy: queueFor('heavy', { batchSize: 1, maxConcurrency: 2, retentionDays: 4 }),
};

/** Each lane has one of these. Its consumer turns messages into records in the results bucket, so it is usually empty. */
export const DEAD_LETTER_QUEUE = queueFor('deadLetter', { batchSize: 10, maxConcurrency: 2, retentionDays: 14 });

export const MAX_RECEIVE_COUNT = 5;
/** The delay before the first retry after a fault. It doubles with each try. */
export const FIRST_RETRY_SECONDS = 30;

/** The upload's metadata, `x-amz-meta-correlation-id` over HTTP, that its summary and event repeat. */
export const CORRELATION_METADATA = 'correlation-id';
export const BUS_EVENT_SOURCE = 'moore-scheduler';

export const METRIC_NAMESPACE = 'MooreScheduler';
export const METRIC_DIMENSION = 'service';

/** Counts, but for `SolveMilliseconds`. */
export const METRICS = {
  filesSolved: 'FilesSolved',
  /** Answered, but with no schedule: invalid, infeasible or unknown. */
  filesRefused: 'FilesRefused',
  jobs: 'Jobs',
  lateJobs: 'LateJobs',
  solveMilliseconds: 'SolveMilliseconds',
  sentToHeavyLane: 'SentToHeavyLane',
  handedBack: 'HandedBack',
  /** Failed messages. Lambda's own `Errors` does not count these. */
  systemFaults: 'SystemFaults',
  deadLetters: 'DeadLetters',
  nightlyEnqueued: 'NightlyEnqueued',
  /** Files that a digest lists without a current result. */
  nightlyUnanswered: 'NightlyUnanswered',
  nightlyDigests: 'NightlyDigests',
} as const;

export const NIGHTLY = {
  /** Files whose keys start with this wait for the nightly run. */
  folder: 'nightly/',
  pollSeconds: 60,
  /**
   * With the two lanes' 7, this makes a new account's 10 concurrent invocations. The two dead-letter mappings can add 4,
   * but only while they have messages.
   */
  concurrentParts: 3,
  defaultWaitSeconds: 4 * 3600,
  /** Keeps the polling inside an execution's 25,000 history events. */
  maxWaitSeconds: 24 * 3600,
} as const;

/** A queue message of our own. The light queue also gets S3's notifications. */
export interface SolveMessage {
  /** Not URL-encoded, and without the jobs prefix. */
  readonly key: string;
  /** The key has a dead-letter record, to be removed once it is answered. */
  readonly redriven?: boolean;
  /** Light, if absent. */
  readonly lane?: Lane;
  /** Solve it although its result is current. */
  readonly force?: boolean;
  /** With `force`: only while the result is still this run, so that a repeated message solves nothing twice. */
  readonly replaces?: string;
  /** The start of the nightly run that sent it, in ISO 8601. */
  readonly runStartedAt?: string;
  /** How many tries failed before this copy replaced the original message. */
  readonly failedTries?: number;
}

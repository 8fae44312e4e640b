export type { DigestEvent, PipelineEvent, ResultEvent } from '../functions/events/schema.ts';
export type { CommittedSummary, DeadLetter, FileStatus } from '../functions/store/records.ts';
export { connect } from './connect.ts';
export { ClientError, type ClientErrorCode } from './errors.ts';
export { parseEvent } from './events.ts';
export type {
  ConnectOptions,
  Content,
  MooreClient,
  NightlyRun,
  Result,
  ResultFileKind,
  ResultRow,
  SubmitOptions,
  WaitOptions,
} from './types.ts';

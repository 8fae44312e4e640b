import { Token } from 'aws-cdk-lib';
import { FUNCTIONS, type Lane, NIGHTLY } from '../functions/deployment.ts';
import { asciiJson } from '../functions/runtime/json.ts';
import { unreadableTimes } from '../shared/input/time-settings.ts';
import { localeError } from '../shared/model/check-settings.ts';
import { settingsSchema } from '../shared/model/settings-schema.ts';
import type { LaneProps, MooreSchedulerProps, NightlyProps } from './props.ts';
import { DEFAULT_SCHEDULE, parseSchedule } from './schedule.ts';

const PROP_NAMES: Record<keyof MooreSchedulerProps, true> = {
  jobsBucket: true,
  jobsPrefix: true,
  resultsBucket: true,
  resultsPrefix: true,
  encryptionKey: true,
  vpc: true,
  vpcSubnets: true,
  securityGroups: true,
  lightLane: true,
  heavyLane: true,
  nightly: true,
  defaultSettings: true,
  alarmTopic: true,
  eventBus: true,
  accessLogsBucket: true,
  logRetention: true,
  resultRetention: true,
  removalPolicy: true,
};

const OBJECT_PROPS = [
  'jobsBucket',
  'resultsBucket',
  'accessLogsBucket',
  'encryptionKey',
  'vpc',
  'alarmTopic',
  'eventBus',
] as const;

/** Most other characters mean something to IAM, or are encoded in a notification filter in ways that are not documented. */
const PREFIX = /^(?:[\w.=-]+\/)*$/;
const MAX_PREFIX_LENGTH = 200;
/** Lambda's 4 KB of environment, less the other variables at their longest. */
const MAX_SETTINGS_BYTES = 2500;
const SECONDS_A_DAY = 86_400;

/** ASCII only, because CloudFormation does not keep other characters in outputs. */
export function settingsJson({ defaultSettings }: MooreSchedulerProps): string {
  if (defaultSettings === undefined) return '';
  return asciiJson(defaultSettings);
}

/** Everything wrong with the props, so that one synth shows it all. */
export function* propProblems(props: MooreSchedulerProps): Generator<string> {
  yield* unknownNames('', props, Object.keys(PROP_NAMES));
  for (const name of ['jobsPrefix', 'resultsPrefix'] as const) {
    const prefix = props[name] ?? '';
    if (PREFIX.test(prefix) && prefix.length <= MAX_PREFIX_LENGTH) continue;
    yield `${name} "${prefix}" must be folders, like "team-a/jobs/": letters, digits, ".", "_", "=" and "-", a "/" after each, at most ${MAX_PREFIX_LENGTH} characters.`;
  }
  for (const name of ['vpcSubnets', 'securityGroups'] as const) {
    if (props[name] && !props.vpc) yield `${name} needs vpc.`;
  }
  if (props.securityGroups?.length === 0) yield 'securityGroups is empty. Name a group, or leave the prop out.';
  if (props.accessLogsBucket && props.jobsBucket && props.resultsBucket) {
    yield 'accessLogsBucket cannot change existing buckets. Turn on logging where they are defined.';
  }
  if (
    props.accessLogsBucket &&
    props.accessLogsBucket.bucketName === props.jobsBucket?.bucketName &&
    'results/'.startsWith(props.jobsPrefix ?? '')
  ) {
    yield 'accessLogsBucket is jobsBucket, so each log would be taken for a job file. Use another bucket.';
  }
  yield* lanesProblems(props);
  yield* retentionProblems(props);
  if (props.nightly) yield* nightlyProblems(props.nightly);
  if (props.defaultSettings !== undefined) yield* settingsProblems(props);
}

/** What TypeScript would have caught, for apps in JavaScript. Everything else relies on these types. */
export function* typeProblems(props: MooreSchedulerProps): Generator<string> {
  for (const name of OBJECT_PROPS) {
    const value: unknown = props[name];
    if (!value || typeof value === 'object') continue;
    yield `${name} is ${JSON.stringify(value)}, but must be a construct. Import an existing resource with a method such as Bucket.fromBucketName.`;
  }
  const { nightly, resultRetention } = props;
  if (nightly && typeof nightly === 'string') yield `nightly is "${nightly}", but must be an object, or false.`;
  for (const [name, value] of Object.entries({ resultRetention, 'nightly.wait': nightly ? nightly.wait : undefined })) {
    if (value && typeof value.toSeconds !== 'function') yield `${name} must be a Duration, like Duration.days(1).`;
  }
}

function* unknownNames(parent: string, given: object, known: readonly string[]): Generator<string> {
  for (const name of Object.keys(given)) {
    if (!known.includes(name)) yield `${parent}${name} is not a prop. Choose from ${known.join(', ')}.`;
  }
}

function* outOfRange(name: string, value: number | undefined, least: number, most: number): Generator<string> {
  if (value === undefined || Token.isUnresolved(value)) return;
  if (Number.isInteger(value) && value >= least && value <= most) return;
  yield `${name} is ${value}, but must be a whole number from ${least} to ${most}.`;
}

function* lanesProblems(props: MooreSchedulerProps): Generator<string> {
  const [light, heavy] = (['light', 'heavy'] satisfies Lane[]).map(
    (lane) => props[`${lane}Lane`]?.memorySize ?? FUNCTIONS[lane].memoryMb,
  );
  yield* laneProblems('lightLane', props.lightLane ?? {});
  yield* laneProblems('heavyLane', props.heavyLane ?? {});
  if (heavy < light && !Token.isUnresolved(heavy)) {
    yield `heavyLane.memorySize (${heavy}) is below lightLane.memorySize (${light}), yet takes the files too big for it. Raise it.`;
  }
}

function* laneProblems(name: string, lane: LaneProps): Generator<string> {
  yield* unknownNames(`${name}.`, lane, ['memorySize', 'maxConcurrency']);
  yield* outOfRange(`${name}.memorySize`, lane.memorySize, 1024, 10_240);
  yield* outOfRange(`${name}.maxConcurrency`, lane.maxConcurrency, 2, 1000);
}

function* retentionProblems(props: MooreSchedulerProps): Generator<string> {
  if (!props.resultRetention) return;
  if (props.resultsBucket) yield 'resultRetention cannot change an existing resultsBucket. Give it a lifecycle rule.';
  yield* outOfRange('resultRetention in days', props.resultRetention.toSeconds() / SECONDS_A_DAY, 1, 36_500);
}

function* nightlyProblems(nightly: NightlyProps): Generator<string> {
  yield* unknownNames('nightly.', nightly, ['schedule', 'timeZone', 'wait']);
  if (nightly.schedule !== undefined && !parseSchedule(nightly.schedule)) {
    yield `nightly.schedule "${nightly.schedule}" must be like "${DEFAULT_SCHEDULE}": minutes, hours, day of month, month, day of week and year, with "?" for exactly one of the two days, both of which count from 1. Or like "rate(6 hours)".`;
  }
  // JavaScript takes an offset for a zone, but Scheduler does not.
  if (/^[+-]/.test(nightly.timeZone ?? '')) yield notAZone('nightly.timeZone', nightly.timeZone);
  else yield* timeZoneProblems('nightly.timeZone', nightly.timeZone);
  yield* outOfRange('nightly.wait in seconds', nightly.wait?.toSeconds(), NIGHTLY.pollSeconds, NIGHTLY.maxWaitSeconds);
}

function* timeZoneProblems(name: string, timeZone: string | undefined): Generator<string> {
  try {
    new Intl.DateTimeFormat('en', { timeZone });
  } catch {
    yield notAZone(name, timeZone);
  }
}

function notAZone(name: string, timeZone: string | undefined): string {
  return `${name} "${timeZone}" is not a time zone. Give an IANA name, like "Europe/Berlin".`;
}

function* settingsProblems(props: MooreSchedulerProps): Generator<string> {
  const parsed = settingsSchema.safeParse(props.defaultSettings, { error: localeError });
  for (const { path, message } of parsed.error?.issues ?? []) {
    yield `${['defaultSettings', ...path].join('.')}: ${message}.`;
  }
  for (const { path, value, expected } of unreadableTimes(parsed.data ?? {})) {
    if (!Token.isUnresolved(value)) yield `defaultSettings.${path} is "${value}", but must be ${expected}.`;
  }
  yield* timeZoneProblems('defaultSettings.timeZone', props.defaultSettings?.timeZone);
  const bytes = settingsJson(props).length;
  if (bytes > MAX_SETTINGS_BYTES) {
    yield `defaultSettings takes ${bytes} bytes, and ${MAX_SETTINGS_BYTES} fit. Upload it as _settings.json instead.`;
  }
}

import { Annotations, type App, Duration, Stack, Tags } from 'aws-cdk-lib';
import { EmailSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import { MooreScheduler } from './moore-scheduler.ts';
import type { MooreSchedulerProps } from './props.ts';

const CONTEXT_NAMES = [
  'stage',
  'alarmEmail',
  'schedule',
  'timeZone',
  'nightlyWaitHours',
  'defaultSettings',
  'heavyMemory',
  'lightConcurrency',
  'heavyConcurrency',
];

/** The repository's own stack, shaped by CDK context: `npm run deploy -- -c stage=test`. */
export function createStack(app: App): Stack {
  const stage = textContext(app, 'stage', /^[A-Za-z0-9][A-Za-z0-9-]{0,39}$/, 'up to 40 letters, digits and hyphens');
  const alarmEmail = textContext(app, 'alarmEmail', /^[^@\s]+@[^@\s]+$/, 'one e-mail address');
  const stack = new Stack(app, stage ? `MooreScheduler-${stage}` : 'MooreScheduler', {
    description: 'moore-scheduler: job files in, schedules with the fewest late jobs out',
  });
  warnOfMisspelt(stack);
  if (stage) Tags.of(stack).add('stage', stage);

  const scheduler = new MooreScheduler(stack, 'Scheduler', propsFromContext(app));
  if (alarmEmail) scheduler.alarmTopic.addSubscription(new EmailSubscription(alarmEmail));
  return stack;
}

function propsFromContext(app: App): MooreSchedulerProps {
  const schedule = app.node.tryGetContext('schedule');
  const timeZone = app.node.tryGetContext('timeZone');
  const waitHours = numberContext(app, 'nightlyWaitHours');
  const settings = jsonContext(app, 'defaultSettings');
  return {
    nightly:
      schedule === 'none'
        ? false
        : { schedule, timeZone, wait: waitHours === undefined ? undefined : Duration.hours(waitHours) },
    // Someone who names their time zone expects their dates to be read in it too.
    defaultSettings: timeZone === undefined ? settings : { timeZone, ...settings },
    lightLane: { maxConcurrency: numberContext(app, 'lightConcurrency') },
    heavyLane: {
      memorySize: numberContext(app, 'heavyMemory'),
      maxConcurrency: numberContext(app, 'heavyConcurrency'),
    },
  };
}

/** CDK has context of its own, so only a name that is nearly one of ours can be known for a mistake. */
function warnOfMisspelt(stack: Stack): void {
  for (const given of Object.keys(stack.node.getAllContext())) {
    const meant = CONTEXT_NAMES.find((name) => name.toLowerCase() === given.toLowerCase().replace(/[_-]/g, ''));
    if (meant === undefined || meant === given) continue;
    const message = `The context value ${given} was not used. Spell it ${meant}.`;
    Annotations.of(stack).addWarningV2(`moore-scheduler:${meant}`, message);
  }
}

function numberContext(app: App, name: string): number | undefined {
  const text = textContext(app, name, /^\d+$/, 'a whole number, without a unit');
  return text === undefined ? undefined : Number(text);
}

function textContext(app: App, name: string, pattern: RegExp, expected: string): string | undefined {
  const value = app.node.tryGetContext(name);
  if (value === undefined) return undefined;
  if (!pattern.test(value)) throw new Error(`The context value ${name} is "${value}", but must be ${expected}.`);
  return String(value);
}

/** An object in cdk.json, but text on the command line. */
function jsonContext(app: App, name: string): object | undefined {
  const value = app.node.tryGetContext(name);
  try {
    const parsed = typeof value === 'string' ? JSON.parse(value) : value;
    if (parsed === undefined || parsed.constructor === Object) return parsed;
  } catch {
    // Text that is not JSON gets the same advice as JSON that is not an object.
  }
  throw new Error(`The context value ${name} must be a JSON object, like {"unit": "minutes"}.`);
}

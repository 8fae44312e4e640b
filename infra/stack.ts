import { type App, Stack, Tags } from 'aws-cdk-lib';
import { EmailSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import { MooreScheduler } from './moore-scheduler.ts';
import type { MooreSchedulerProps } from './props.ts';

/** The repository's own stack, shaped by CDK context: `npm run deploy -- -c stage=test`. */
export function createStack(app: App): Stack {
  const stage = textContext(app, 'stage', /^[A-Za-z0-9][A-Za-z0-9-]{0,39}$/, 'up to 40 letters, digits and hyphens');
  const alarmEmail = textContext(app, 'alarmEmail', /^[^@\s]+@[^@\s]+$/, 'one e-mail address');
  const stack = new Stack(app, stage ? `MooreScheduler-${stage}` : 'MooreScheduler', {
    description: 'moore-scheduler: job files in, schedules with the fewest late jobs out',
  });
  if (stage) Tags.of(stack).add('stage', stage);

  const scheduler = new MooreScheduler(stack, 'Scheduler', propsFromContext(app));
  if (alarmEmail) scheduler.alarmTopic.addSubscription(new EmailSubscription(alarmEmail));
  return stack;
}

function propsFromContext(app: App): MooreSchedulerProps {
  const schedule = app.node.tryGetContext('schedule');
  const timeZone = app.node.tryGetContext('timeZone');
  const settings = jsonContext(app, 'defaultSettings');
  const heavyMemory = app.node.tryGetContext('heavyMemory');
  return {
    nightly: schedule === 'none' ? false : { schedule, timeZone },
    // Someone who names their time zone expects their dates to be read in it too.
    defaultSettings: timeZone === undefined ? settings : { timeZone, ...settings },
    heavyLane: { memorySize: heavyMemory === undefined ? undefined : Number(heavyMemory) },
  };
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

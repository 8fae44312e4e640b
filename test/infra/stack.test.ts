import { Annotations, Match, Template } from 'aws-cdk-lib/assertions';
import { expect, test } from 'vitest';
import { createStack } from '../../infra/stack.ts';
import { newApp } from './apps.ts';

// A changed id makes CloudFormation replace the resource, and so strands a deployment's files, messages or subscribers.
test('resources that hold data keep their logical ids', () => {
  const stack = createStack(newApp());
  const template = Template.fromStack(stack);
  const types = ['AWS::S3::Bucket', 'AWS::SQS::Queue', 'AWS::SNS::Topic', 'AWS::Logs::LogGroup'];
  expect(stack.stackName).toBe('MooreScheduler');
  expect(types.flatMap((type) => Object.keys(template.findResources(type)))).toMatchInlineSnapshot(`
    [
      "SchedulerJobs07C74E59",
      "SchedulerResults1E7AF5C3",
      "SchedulerLightDeadLetters4DA95F39",
      "SchedulerLightQueue2E5031C6",
      "SchedulerHeavyDeadLettersD6E7F49F",
      "SchedulerHeavyQueueA5FC03F4",
      "SchedulerEventsF89CFB97",
      "SchedulerAlarms2D006802",
      "SchedulerSolveLightLogs947E5094",
      "SchedulerSolveHeavyLogsDD1FF37B",
      "SchedulerDeadLetterLogs61780282",
      "SchedulerSweepLogsA60CA6EE",
      "SchedulerWaitLogsD63CD4A1",
      "SchedulerDigestLogs3D5F0E58",
      "SchedulerNightlyLogsC750B63E",
      "SchedulerNightlyRunLogsC45A6445",
    ]
  `);
});

test('context chooses the stage, schedule, time zone, settings, memory and alarm e-mail', () => {
  const stack = createStack(
    newApp({
      stage: 'prod',
      schedule: '15 3 * * ? *',
      timeZone: 'Asia/Tokyo',
      alarmEmail: 'ops@example.com',
      defaultSettings: '{"unit": "hours"}',
      heavyMemory: '8192',
    }),
  );
  const template = Template.fromStack(stack);
  expect(stack.stackName).toBe('MooreScheduler-prod');
  template.hasResourceProperties('AWS::Scheduler::Schedule', {
    ScheduleExpression: 'cron(15 3 * * ? *)',
    ScheduleExpressionTimezone: 'Asia/Tokyo',
  });
  template.hasResourceProperties('AWS::SNS::Subscription', { Protocol: 'email', Endpoint: 'ops@example.com' });
  template.hasResourceProperties('AWS::Lambda::Function', {
    MemorySize: 8192,
    Environment: {
      Variables: Match.objectLike({ MOORE_DEFAULT_SETTINGS: '{"timeZone":"Asia/Tokyo","unit":"hours"}' }),
    },
  });
});

test('schedule=none leaves the state machine to be started by hand', () => {
  const template = Template.fromStack(createStack(newApp({ schedule: 'none' })));
  template.resourceCountIs('AWS::Scheduler::Schedule', 0);
  template.resourceCountIs('AWS::StepFunctions::StateMachine', 1);
  expect(JSON.stringify(template.toJSON())).not.toContain('NightlyMissed');
});

test.each([
  [{ stage: 'my stage' }, 'stage is "my stage"'],
  [{ alarmEmail: 'ops' }, 'one e-mail address'],
  [{ defaultSettings: '{unit' }, 'must be a JSON object'],
  [{ defaultSettings: '[]' }, 'must be a JSON object'],
  [{ heavyMemory: 'lots' }, 'heavyMemory is "lots", but must be a whole number'],
])('refuses the context %j', (context, message) => {
  expect(() => createStack(newApp(context))).toThrow(message);
});

test('context sets the concurrency of the lanes, and a name that is nearly right gets a warning', () => {
  const context = { lightConcurrency: '30', heavyConcurrency: 7, nightlyWaitHours: '2', alarm_email: 'a@example.com' };
  const stack = createStack(newApp(context));
  for (const MaximumConcurrency of [30, 7]) {
    Template.fromStack(stack).hasResourceProperties('AWS::Lambda::EventSourceMapping', {
      ScalingConfig: { MaximumConcurrency },
    });
  }
  Annotations.fromStack(stack).hasWarning('*', Match.stringLikeRegexp('alarm_email was not used. Spell it alarmEmail'));
  expect(() => createStack(newApp({ nightlyWaitHours: 25 }))).toThrow(/nightly.wait in seconds is 90000/);
});

import { App, Stack } from 'aws-cdk-lib';
import { Template } from 'aws-cdk-lib/assertions';
import { AccountRootPrincipal, Role } from 'aws-cdk-lib/aws-iam';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { schedule, scheduleAsync, solveFile } from 'moore-scheduler';
import { MooreScheduler } from 'moore-scheduler/cdk';

test('the construct', () => {
  const stack = new Stack(new App(), 'Planning');
  const jobsBucket = Bucket.fromBucketName(stack, 'Jobs', 'jobs');
  const scheduler = new MooreScheduler(stack, 'Scheduler', { jobsBucket, defaultSettings: { unit: 'hours' } });
  scheduler.grantCommands(new Role(stack, 'Operator', { assumedBy: new AccountRootPrincipal() }));
  Template.fromStack(stack).resourceCountIs('AWS::StepFunctions::StateMachine', 1);
}, 120_000);

test('dates', () => {
  const result = schedule([{ processingTime: '2 h', dueDate: new Date(9e6) }], { start: new Date(0) });
  expect(result.status === 'optimal' && result.schedule[0].end.getTime()).toBe(7.2e6);
});

test('a file that needs the parts that load on demand', async () => {
  const bytes = Buffer.from('[{"id": "Müller", "p": 2, "d": 1}]', 'latin1');
  const { summary } = await solveFile({ bytes }, { settings: { workbook: true } });
  expect([summary.lateJobs, summary.files.workbook]).toEqual([1, 'schedule.xlsx']);
});

test('a search on another thread', async () => {
  const jobs = Array.from({ length: 3000 }, (_, id) => ({
    processingTime: 1 + (id % 7),
    dueDate: 3 * id,
    weight: 1 + (id % 5),
  }));
  expect(await scheduleAsync(jobs)).toEqual(schedule(jobs));
}, 120_000);

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Stack, Validations } from 'aws-cdk-lib';
import { Vpc } from 'aws-cdk-lib/aws-ec2';
import { AccountRootPrincipal, PolicyStatement, Role } from 'aws-cdk-lib/aws-iam';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { CfnQueue } from 'aws-cdk-lib/aws-sqs';
import { AwsSolutionsChecks } from 'cdk-nag';
import { expect, onTestFinished, test, vi } from 'vitest';
import { addScheduler } from '../../docs/code/customised.ts';
import { MooreScheduler } from '../../infra/index.ts';
import { createStack } from '../../infra/stack.ts';
import { newApp } from './apps.ts';

/** What cdk-nag and CDK's template validator report, warnings included. */
function findings(define) {
  vi.stubEnv('CDK_VALIDATION', 'true');
  onTestFinished(() => void vi.unstubAllEnvs());
  const app = newApp({
    '@aws-cdk/core:validateAgainstDefaultRules': true,
    '@aws-cdk/core:failSynthOnValidationErrors': false,
  });
  Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
  define(app);
  app.synth();
  const path = join(app.outdir, 'validation-report.json');
  const reports = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).pluginReports : [];
  return reports.flatMap(({ violations }) =>
    violations.map((found) => `${found.ruleName} ${found.description} ${found.violatingConstructs[0]?.constructPath}`),
  );
}

test("the repository's stack passes", () => {
  expect(findings(createStack)).toEqual([]);
});

test('the fully customised form in the docs passes', () => {
  const define = (app) => {
    const stack = new Stack(app, 'Custom');
    const vpc = Vpc.fromVpcAttributes(stack, 'Vpc', {
      vpcId: 'vpc-0123456789abcdef0',
      availabilityZones: ['us-east-1a', 'us-east-1b'],
      privateSubnetIds: ['subnet-0123456789abcdef0', 'subnet-0123456789abcdef1'],
      privateSubnetRouteTableIds: ['rtb-0123456789abcdef0', 'rtb-0123456789abcdef1'],
    });
    const onCall = Topic.fromTopicArn(stack, 'OnCall', stack.formatArn({ service: 'sns', resource: 'on-call' }));
    const erp = Role.fromRoleName(stack, 'Erp', 'erp');
    addScheduler(stack, vpc, onCall, erp);
  };
  expect(findings(define)).toEqual([]);
});

test("the grants bring a consumer no findings, in any stack, and hide none of the consumer's own", () => {
  const found = findings((app) => {
    const stack = new Stack(app, 'Service');
    const scheduler = new MooreScheduler(stack, 'S');
    for (const scope of [stack, new Stack(app, 'Consumer')]) {
      const role = new Role(scope, 'Role', { assumedBy: new AccountRootPrincipal() });
      scheduler.grantCommands(role);
      if (scope === stack) role.addToPolicy(new PolicyStatement({ actions: ['ses:SendEmail'], resources: ['*'] }));
    }
  });
  expect(found).toEqual([expect.stringMatching(/IAM5\[Resource::\*\].*Service\/Role/)]);
});

test('both checkers are listening', () => {
  const found = findings((app) => {
    const stack = new Stack(app, 'Careless');
    new Bucket(stack, 'Plain');
    new CfnQueue(stack, 'Queue', { visibilityTimeout: 99_999 });
  }).join('\n');
  expect(found).toContain('AwsSolutions-S10');
  expect(found).toContain('43200');
});

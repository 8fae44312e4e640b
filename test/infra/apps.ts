import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { App, Stack } from 'aws-cdk-lib';
import { onTestFinished } from 'vitest';

const { context: projectContext } = JSON.parse(readFileSync(new URL('../../cdk.json', import.meta.url), 'utf8'));

/** An app with the project's context. */
export function newApp(context = {}) {
  const outdir = mkdtempSync(join(tmpdir(), 'moore-cdk-'));
  onTestFinished(() => rmSync(outdir, { recursive: true, force: true }));
  const postCliContext = { ...projectContext, ...context };
  return new App({ outdir, postCliContext, stackTraces: false });
}

export const newStack = (context = {}) => new Stack(newApp(context), 'Test');

export const propertiesOf = (template, type) =>
  Object.values(template.findResources(type)).map((resource) => resource.Properties);

export const roleStatements = (template, roleId) =>
  propertiesOf(template, 'AWS::IAM::Policy')
    .filter((policy) => policy.Roles.some((role) => role.Ref.startsWith(roleId)))
    .flatMap((policy) => policy.PolicyDocument.Statement);

import { Annotations, ArnFormat, Stack } from 'aws-cdk-lib';
import { type IRole, PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import type { LogGroupProps } from 'aws-cdk-lib/aws-logs';
import type { Construct } from 'constructs';

/** Whatever writes also decrypts: SQS and SNS to reuse a data key, and S3 to finish a multipart upload. */
export const KEY_WRITE_ACTIONS = ['kms:Decrypt', 'kms:GenerateDataKey*'];

/** The conditions name the account and no resource, so the key depends on nothing that it encrypts. */
export function letServicesUseKey(scope: Construct, key: IKey, services: readonly string[]): void {
  const stack = Stack.of(scope);
  const logGroups = stack.formatArn({
    service: 'logs',
    resource: 'log-group',
    resourceName: '*',
    arnFormat: ArnFormat.COLON_RESOURCE_NAME,
  });
  const statements = [
    new PolicyStatement({
      principals: services.map((service) => new ServicePrincipal(`${service}.amazonaws.com`)),
      actions: KEY_WRITE_ACTIONS,
      resources: ['*'],
      conditions: { StringEquals: { 'aws:SourceAccount': stack.account } },
    }),
    new PolicyStatement({
      principals: [new ServicePrincipal(`logs.${stack.region}.amazonaws.com`)],
      actions: [...KEY_WRITE_ACTIONS, 'kms:Encrypt', 'kms:ReEncrypt*', 'kms:DescribeKey'],
      resources: ['*'],
      conditions: { ArnLike: { 'kms:EncryptionContext:aws:logs:arn': logGroups } },
    }),
  ];
  const added = statements.map((statement) => key.addToResourcePolicy(statement).statementAdded);
  if (added.includes(false)) {
    Annotations.of(scope).addWarningV2(
      'moore-scheduler:importedKey',
      `CDK cannot edit an imported key. Before deploying, let these services use encryptionKey: ${services.join(', ')} and logs.`,
    );
  }
}

/** Whoever writes to a log group with a customer key must be able to use that key through the Logs service. */
export function grantLogKey(role: IRole, { encryptionKey }: LogGroupProps): void {
  if (!encryptionKey) return;
  role.addToPrincipalPolicy(
    new PolicyStatement({
      actions: [...KEY_WRITE_ACTIONS, 'kms:Encrypt', 'kms:DescribeKey'],
      resources: [encryptionKey.keyRef.keyArn],
      conditions: { StringEquals: { 'kms:ViaService': `logs.${Stack.of(role).region}.amazonaws.com` } },
    }),
  );
}

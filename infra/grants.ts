import type { Stack } from 'aws-cdk-lib';
import { Grant, type IGrantable } from 'aws-cdk-lib/aws-iam';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { acknowledgeGrant } from './acknowledge.ts';
import type { Location } from './locations.ts';

/** With no wildcard, which cdk-nag would hold against the grantee. */
const KEY_ACTIONS = ['kms:Decrypt', 'kms:GenerateDataKey'];

export function grantUpload(grantee: IGrantable, location: Location): Grant {
  location.bucket.encryptionKey?.grant(grantee, ...KEY_ACTIONS);
  return grantOnObjects(grantee, location, ['s3:PutObject', 's3:AbortMultipartUpload']);
}

/** Includes listing the bucket, without which S3 answers 403 for "not yet". */
export function grantRead(grantee: IGrantable, location: Location): Grant {
  const { bucket } = location;
  bucket.encryptionKey?.grantDecrypt(grantee);
  const list = { grantee, resource: bucket, actions: ['s3:ListBucket'], resourceArns: [bucket.bucketArn] };
  return grantOnObjects(grantee, location, ['s3:GetObject']).combine(Grant.addToPrincipalOrResource(list));
}

export function grantRedrive(grantee: IGrantable, queue: IQueue, key: IKey | undefined): Grant {
  key?.grant(grantee, ...KEY_ACTIONS);
  return queue.grant(grantee, 'sqs:SendMessage');
}

export function grantNightly(grantee: IGrantable, stateMachine: IStateMachine): Grant {
  const follow = stateMachine.grantExecution(grantee, 'states:DescribeExecution');
  acknowledgeGrant(grantee, follow, 'An execution has no name until it starts.');
  return follow.combine(stateMachine.grantStartExecution(grantee));
}

export function grantReadOutputs(grantee: IGrantable, { stackId }: Stack): Grant {
  return Grant.addToPrincipal({ grantee, actions: ['cloudformation:DescribeStacks'], resourceArns: [stackId] });
}

function grantOnObjects(grantee: IGrantable, { bucket, prefix }: Location, actions: string[]): Grant {
  const resourceArns = [bucket.arnForObjects(`${prefix}*`)];
  const grant = Grant.addToPrincipalOrResource({ grantee, resource: bucket, actions, resourceArns });
  acknowledgeGrant(grantee, grant, 'Uploaders choose object keys, so access is to a prefix.');
  return grant;
}

import { Duration } from 'aws-cdk-lib';
import { Peer, Port, SecurityGroup } from 'aws-cdk-lib/aws-ec2';
import { PolicyStatement, Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import { Architecture, Code, type FunctionProps, Function as LambdaFunction, Runtime } from 'aws-cdk-lib/aws-lambda';
import { LogGroup, type LogGroupProps } from 'aws-cdk-lib/aws-logs';
import { Construct } from 'constructs';
import type { FunctionSpec, Resource } from '../functions/deployment.ts';
import { acknowledge } from './acknowledge.ts';
import { grantLogKey, KEY_WRITE_ACTIONS } from './encryption.ts';
import { handlerFolder } from './handler-folder.ts';
import type { MooreSchedulerProps } from './props.ts';

type Network = Pick<FunctionProps, 'vpc' | 'vpcSubnets' | 'securityGroups'>;

/** What all the functions have in common. */
export interface Surroundings {
  readonly environment: Record<string, string>;
  /** A resource that this deployment lacks has no ARN. */
  readonly resources: Record<Resource, { readonly arn?: string; readonly key?: IKey }>;
  readonly logs: LogGroupProps;
  readonly network: Network;
}

const WRITES = ['s3:PutObject', 'sqs:SendMessage', 'sns:Publish'];
const NETWORK_INTERFACE_ACTIONS = [
  'ec2:CreateNetworkInterface',
  'ec2:DescribeNetworkInterfaces',
  'ec2:DescribeSubnets',
  'ec2:DeleteNetworkInterface',
  'ec2:AssignPrivateIpAddresses',
  'ec2:UnassignPrivateIpAddresses',
];

export function createNetwork(scope: Construct, { vpc, vpcSubnets, securityGroups }: MooreSchedulerProps): Network {
  if (!vpc) return {};
  if (securityGroups) return { vpc, vpcSubnets, securityGroups: [...securityGroups] };
  const group = new SecurityGroup(scope, 'SecurityGroup', { vpc, allowAllOutbound: false });
  group.addEgressRule(Peer.anyIpv4(), Port.HTTPS, 'S3, SQS and SNS');
  return { vpc, vpcSubnets, securityGroups: [group] };
}

/** A function with a log group of its own, and a role that holds only the actions in its spec. */
export function createFunction(
  parent: Construct,
  id: string,
  spec: FunctionSpec,
  shared: Surroundings,
): LambdaFunction {
  const scope = new Construct(parent, id);
  const logGroup = new LogGroup(scope, 'Logs', shared.logs);
  const role = new Role(scope, 'Role', { assumedBy: new ServicePrincipal('lambda.amazonaws.com') });
  logGroup.grantWrite(role);
  grantLogKey(role, shared.logs);
  for (const [resource, actions] of Object.entries(spec.actions)) {
    const { arn, key } = shared.resources[resource as Resource];
    if (arn === undefined) continue;
    role.addToPrincipalPolicy(new PolicyStatement({ actions: [...actions], resources: [arn] }));
    key?.grant(role, ...(actions.some((action) => WRITES.includes(action)) ? KEY_WRITE_ACTIONS : ['kms:Decrypt']));
  }
  if (shared.network.vpc) {
    role.addToPrincipalPolicy(new PolicyStatement({ actions: NETWORK_INTERFACE_ACTIONS, resources: ['*'] }));
  }
  acknowledge(
    role,
    'IAM5',
    "Uploaders choose object keys, so access is to a prefix. In a VPC, Lambda's network interfaces have no ARN in advance.",
  );

  const lambda = new LambdaFunction(scope, 'Function', {
    description: `moore-scheduler ${spec.folder}`,
    runtime: Runtime.NODEJS_24_X,
    architecture: Architecture.ARM_64,
    code: Code.fromAsset(handlerFolder(spec.folder)),
    handler: 'index.handler',
    memorySize: spec.memoryMb,
    timeout: Duration.seconds(spec.timeoutSeconds),
    environment: shared.environment,
    role,
    logGroup,
    ...shared.network,
  });
  acknowledge(
    lambda,
    'L1',
    'The runtime is the one that the prebuilt handlers are tested on, and moves with releases.',
  );
  return lambda;
}

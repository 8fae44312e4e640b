import { runSimulation } from '@cloud-copilot/iam-simulate';
import { ACCOUNT } from './resolve.ts';

/**
 * Decides requests as IAM would, from the identity, bucket, queue, topic and key policies of a resolved template. The
 * principal is a role's ARN or a service's name. It throws if the simulator finds a policy or the request malformed.
 */
export function policyChecker(resources) {
  const isNamedBy = (policy, { Ref }) =>
    [policy.Bucket, policy.Roles, policy.Queues, policy.Topics].flat().includes(Ref);
  const policiesOf = (owner) =>
    resources.filter((policy) => owner && policy.PolicyDocument && isNamedBy(policy, owner));
  const ownerOf = (arn) => resources.find(({ Arn }) => arn === Arn || arn.startsWith(`${Arn}/`));

  return async function allows({ principal, action, resource, context = {} }) {
    const owner = ownerOf(resource);
    const response = await runSimulation(
      {
        request: {
          principal,
          action,
          resource: { resource, accountId: ACCOUNT },
          contextVariables: { 'aws:SecureTransport': 'true', ...context },
        },
        identityPolicies: policiesOf(ownerOf(principal)).map(({ id, PolicyDocument }) => ({
          name: id,
          policy: PolicyDocument,
        })),
        resourcePolicy: owner?.KeyPolicy ?? policiesOf(owner)[0]?.PolicyDocument,
        serviceControlPolicies: [],
        resourceControlPolicies: [],
      },
      {},
    );
    if (response.resultType === 'error') throw new Error(JSON.stringify(response.errors));
    return response.overallResult === 'Allowed';
  };
}

import { Stack, Validations } from 'aws-cdk-lib';
import type { Grant, IGrantable } from 'aws-cdk-lib/aws-iam';
import { Construct, type IConstruct } from 'constructs';

/** Records why a cdk-nag AwsSolutions rule does not apply. It has no effect in an app without cdk-nag. */
export function acknowledge(scope: IConstruct, rule: string, reason: string): void {
  Validations.of(scope).acknowledge({ id: `AwsSolutions-${rule}`, reason });
}

/** Acknowledges the wildcards that a grant gave to someone else's role, and leaves that role's own to be found. */
export function acknowledgeGrant({ grantPrincipal: holder }: IGrantable, grant: Grant, reason: string): void {
  if (!Construct.isConstruct(holder)) return;
  // A reference to another stack has its final name only by the time of validation.
  holder.node.addValidation({
    validate(): string[] {
      for (const resource of grant.principalStatements.flatMap(({ resources }) => resources)) {
        const name = nagName(Stack.of(holder).resolve(resource));
        try {
          if (name.includes('*')) acknowledge(holder, `IAM5[Resource::${name}]`, reason);
        } catch {
          // Older versions of aws-cdk-lib refuse the "::" of an ARN in a rule's id. cdk-nag then reports the wildcard.
        }
      }
      return [];
    },
  });
}

/** A CloudFormation value as cdk-nag's findings spell it. */
function nagName(value: unknown): string {
  if (typeof value === 'string') return value.replaceAll('${', '<').replaceAll('}', '>');
  const [[intrinsic, argument]] = Object.entries(value as object);
  if (intrinsic === 'Fn::Join') return argument[1].map(nagName).join(argument[0]);
  if (intrinsic === 'Fn::GetAtt') return `<${argument.join('.')}>`;
  if (intrinsic === 'Ref') return `<${argument}>`;
  return intrinsic === 'Fn::ImportValue' || intrinsic === 'Fn::Sub' ? nagName(argument) : JSON.stringify(value);
}

import { Annotations, Resource, Stack, Token } from 'aws-cdk-lib';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { Construct, IConstruct } from 'constructs';

/** A bucket and a key prefix. */
export interface Location {
  readonly bucket: IBucket;
  readonly prefix: string;
}

export interface Locations {
  readonly jobs: Location;
  readonly results: Location;
}

interface Claim extends Location {
  readonly owner: Construct;
  readonly role: string;
}

const claimsByApp = new WeakMap<IConstruct, Claim[]>();

/**
 * Records where an instance reads and writes, and describes each overlap within the app. Overlapping results and jobs
 * would loop, S3 refuses overlapping notifications, and overlapping results would overwrite each other.
 */
export function claimLocations(owner: Construct, locations: Locations): string[] {
  const claims = claimsByApp.get(owner.node.root) ?? [];
  claimsByApp.set(owner.node.root, claims);
  const problems: string[] = [];
  for (const [role, location] of Object.entries(locations)) {
    const claim: Claim = { ...location, owner, role };
    for (const other of claims.filter(({ prefix }) => nested(prefix, claim.prefix))) {
      if (sameBucket(claim.bucket, other.bucket)) problems.push(describeOverlap(claim, other));
      else if (other.owner === owner && mayBeSameBucket(claim.bucket, other.bucket)) {
        Annotations.of(owner).addWarningV2(
          'moore-scheduler:bucketsUnknown',
          'The bucket names are known only at deploy time. If they are the same, results will trigger solves without end: choose prefixes that do not overlap.',
        );
      }
    }
    claims.push(claim);
  }
  return problems;
}

function nested(a: string, b: string): boolean {
  return String(a).startsWith(b) || String(b).startsWith(a);
}

function sameBucket(a: IBucket, b: IBucket): boolean {
  return identities(a).some((identity) => identities(b).includes(identity));
}

/** The name and the ARN where they are known, and otherwise the references that stand for them. */
function identities(bucket: IBucket): string[] {
  const stack = Stack.of(bucket);
  const declared = (bucket.node.defaultChild as { bucketName?: string } | undefined)?.bucketName;
  return [stack.resolve(declared), stack.resolve(bucket.bucketName), stack.resolve(bucket.bucketArn)]
    .filter((value) => value !== undefined)
    .map((value) => (typeof value === 'string' ? value : `${stack.node.path} ${JSON.stringify(value)}`));
}

function mayBeSameBucket(...buckets: IBucket[]): boolean {
  return (
    buckets.every((bucket) => !Resource.isOwnedResource(bucket)) &&
    buckets.some((bucket) => Token.isUnresolved(bucket.bucketName))
  );
}

function describeOverlap(claim: Claim, other: Claim): string {
  const whose = other.owner === claim.owner ? '' : ` of ${other.owner.node.path}`;
  const effect = claim.role === other.role ? `they would share ${claim.role}` : 'results would trigger solves';
  return (
    `${claim.role}Prefix "${claim.prefix}" overlaps ${other.role}Prefix "${other.prefix}"${whose} in one bucket, ` +
    `so ${effect}. Use two buckets, or prefixes such as "jobs/" and "results/".`
  );
}

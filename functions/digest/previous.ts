import { DIGEST_FILES } from '../../shared/results/digest/files.ts';
import type { Store } from '../runtime/config.ts';
import { DIGESTS_FOLDER } from '../store/layout.ts';
import { listObjects } from '../store/s3.ts';

const DIGEST_PATH = /^(\d{4}-\d\d-\d\dT\d{6}Z)-[0-9a-f]{6}\/[^/]+$/;

/** The id of the latest finished digest that started no later than this one, and can be compared with. */
export async function previousDigest({ s3, config }: Store, ownId: string): Promise<string | undefined> {
  const folder = config.resultsPrefix + DIGESTS_FOLDER;
  let latest: { id: string; rank: string } | undefined;
  let finished: string | undefined;
  // In key order, a digest's JSON comes before its list of files.
  for await (const { Key, LastModified } of listObjects(s3, config.resultsBucket, folder)) {
    const path = Key.slice(folder.length);
    const stamp = DIGEST_PATH.exec(path)?.[1];
    const [id, name] = path.split('/');
    if (stamp === undefined || stamp > ownId || id === ownId) continue;
    if (name === DIGEST_FILES.json) finished = id;
    // The ids of two runs that started in the same second do not show which came first.
    const rank = stamp + LastModified?.toISOString();
    if (name === DIGEST_FILES.byKey && id === finished && rank > (latest?.rank ?? '')) latest = { id, rank };
  }
  return latest?.id;
}

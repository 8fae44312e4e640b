import type { buildApp } from 'fauxqs';
import { compareKeys } from '../../../shared/results/digest/order.ts';

interface Page {
  readonly after: string;
  readonly size: number;
}

const MAX_KEYS = 1000;
const ITEM = /<(Contents|CommonPrefixes)><\w+>([^<]*)<.*?<\/\1>/gs;
const ENTITIES: Record<string, string> = { '&lt;': '<', '&gt;': '>', '&quot;': '"', '&apos;': "'", '&amp;': '&' };

/**
 * Makes ListObjectsV2 page in S3's order. fauxqs sorts keys by locale but resumes by character code, and so loses some
 * between pages. So it is asked for all of them, and the page is cut from its answer.
 */
export function listInKeyOrder(app: ReturnType<typeof buildApp>): void {
  const pages = new WeakMap<object, Page>();
  app.addHook('preHandler', (request, _reply, done) => {
    const query = request.query as Record<string, string | undefined>;
    if (request.method === 'GET' && query['list-type'] === '2') {
      const { 'continuation-token': token, 'start-after': start = '', 'max-keys': most, ...rest } = query;
      const after = token ? Buffer.from(token, 'base64').toString() : start;
      pages.set(request, { after, size: Math.min(Number(most ?? MAX_KEYS), MAX_KEYS) });
      // It caps any number, but takes anything else for no limit.
      request.query = { ...rest, 'max-keys': 'all' };
    }
    done();
  });
  app.addHook('onSend', (request, reply, payload, done) => {
    const page = pages.get(request);
    done(null, page && reply.statusCode === 200 ? cutPage(String(payload), page) : payload);
  });
}

function cutPage(listing: string, { after, size }: Page): string {
  const items = [...listing.matchAll(ITEM)]
    .map(([xml, , name]) => ({ xml, key: name.replace(/&\w+;/g, (entity) => ENTITIES[entity]) }))
    .filter(({ key }) => compareKeys(key, after) > 0)
    .sort((a, b) => compareKeys(a.key, b.key));
  const shown = items.slice(0, size);
  const last = items.length > size ? shown.at(-1) : undefined;
  return [
    listing.slice(0, listing.indexOf('<KeyCount>')),
    `<KeyCount>${shown.length}</KeyCount><MaxKeys>${size}</MaxKeys><IsTruncated>${last !== undefined}</IsTruncated>`,
    last ? `<NextContinuationToken>${Buffer.from(last.key).toString('base64')}</NextContinuationToken>` : '',
    /<Delimiter>[^<]*<\/Delimiter>/.exec(listing)?.[0] ?? '',
    ...shown.map(({ xml }) => xml),
    '</ListBucketResult>',
  ].join('');
}

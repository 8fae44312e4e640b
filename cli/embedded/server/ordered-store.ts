// fauxqs takes a store of one's own, but does not export the class to derive it from.
import { S3Store } from '../../../node_modules/fauxqs/dist/s3/s3Store.js';
import { compareKeys } from '../../../shared/results/digest/order.ts';

type ListOptions = Parameters<S3Store['listObjects']>[1];
type Listing = ReturnType<S3Store['listObjects']>;

/** Lists in S3's order. fauxqs sorts by locale but pages by character code, and so loses keys between pages. */
export class OrderedStore extends S3Store {
  override listObjects(bucket: string, options: ListOptions = {}): Listing {
    const { prefix = '', delimiter, maxKeys = 1000, marker = '', startAfter = marker } = options;
    const all = super.listObjects(bucket, { prefix, maxKeys: Number.POSITIVE_INFINITY }).objects;
    const listing: Listing = { objects: [], commonPrefixes: [], isTruncated: false };
    for (const object of all.sort((a, b) => compareKeys(a.key, b.key))) {
      const folderEnd = delimiter ? object.key.indexOf(delimiter, prefix.length) : -1;
      const folder = delimiter && folderEnd >= 0 ? object.key.slice(0, folderEnd + delimiter.length) : undefined;
      if (compareKeys(folder ?? object.key, startAfter) <= 0) continue;
      if (folder !== undefined && folder === listing.commonPrefixes.at(-1)) continue;
      if (listing.objects.length + listing.commonPrefixes.length === maxKeys) return { ...listing, isTruncated: true };
      if (folder === undefined) listing.objects.push(object);
      else listing.commonPrefixes.push(folder);
    }
    return listing;
  }
}

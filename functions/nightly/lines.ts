/** Streams lists of any length to and from S3, as one JSON value on each line. */

import { StringDecoder } from 'node:string_decoder';
import type { S3Sender } from '../runtime/bucket-clients.ts';
import { readSlices } from '../store/download.ts';
import { type Location, putChunks } from '../store/s3.ts';

type Sequence<T> = Iterable<T> | AsyncIterable<T>;

const CHUNK_CHARACTERS = 32_768;

export async function* readLines<T>(s3: S3Sender, location: Location, sliceBytes: number): AsyncGenerator<T> {
  const decoder = new StringDecoder();
  let text = '';
  for await (const slice of readSlices(s3, location, sliceBytes)) {
    text += decoder.write(slice);
    let start = 0;
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
      yield JSON.parse(text.slice(start, end));
      start = end + 1;
    }
    text = text.slice(start);
  }
}

export function writeLines(s3: S3Sender, location: Location, values: Sequence<object>): Promise<void> {
  async function* lines(): AsyncGenerator<string> {
    for await (const value of values) yield `${JSON.stringify(value)}\n`;
  }
  return writeText(s3, location, 'application/jsonl', lines());
}

export function writeText(
  s3: S3Sender,
  location: Location,
  ContentType: string,
  text: Sequence<string>,
): Promise<void> {
  async function* chunks(): AsyncGenerator<Buffer> {
    let held = '';
    for await (const piece of text) {
      held += piece;
      if (held.length < CHUNK_CHARACTERS) continue;
      yield Buffer.from(held);
      held = '';
    }
    yield Buffer.from(held);
  }
  return putChunks(s3, { ...location, ContentType }, chunks());
}

import { createContext, runInContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readJobFile } from '../../../shared/input/read-file.ts';
import { number, row, text, workbook } from './formats/workbooks.ts';
import { NOW } from './read.ts';

// Bundling for a browser fails on any import of Node's, and the context has only a browser's globals.
const { outputFiles } = buildSync({
  entryPoints: [`${import.meta.dirname}/../../../shared/input/read-file.ts`],
  bundle: true,
  write: false,
  platform: 'browser',
  globalName: 'reader',
});
const context = createContext({ TextDecoder, TextEncoder, ReadableStream, DecompressionStream, TypeError });
const inBrowser: typeof readJobFile = runInContext(`${outputFiles[0].text};reader.readJobFile`, context);

const CSV = `id,p,d\n${'Öl €,1,2\n'.repeat(9000)}`;
const zipped = gzipSync(CSV);

test.each([
  ['UTF-8', Buffer.from(CSV), 0],
  ['Windows-1252', iconv.encode(CSV, 'windows-1252'), 0],
  ['two encodings', Buffer.concat([Buffer.from(CSV), iconv.encode('Maß,1,2', 'latin1')]), 0],
  ['UTF-16', iconv.encode(`${CSV}𝄞,1,2`, 'utf-16be'), 0],
  ['UTF-32', iconv.encode(`${CSV}𝄞,1,2`, 'utf-32le', { addBOM: true }), 0],
  ['gzip', zipped, 0],
  ['gzip cut short', zipped.subarray(0, -9), 1],
  ['JSON', Buffer.from('{"settings":{"start":1},"jobs":[{"id":"é","p":1,"d":2}]}'), 0],
  ['xlsx', workbook([{ rows: row(text('id'), text('p'), text('d')) + row(text('é'), number(1), number(2)) }]), 0],
])('a browser reads %s as Node does', async (_, bytes, errorCount) => {
  const [web, node] = await Promise.all(
    [inBrowser, readJobFile].map(async (read) => {
      const { jobs, errors, reading } = await read({ key: 'jobs', bytes }, { now: NOW });
      const ids = jobs && [0, jobs.count - 1].map((index) => jobs.ids?.textAt(index));
      return JSON.parse(JSON.stringify({ ids, count: jobs?.count, reading, codes: errors.map(({ code }) => code) }));
    }),
  );
  expect(web).toEqual(node);
  expect(web.codes).toHaveLength(errorCount);
});

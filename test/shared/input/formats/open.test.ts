import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { read, refusal } from './read.ts';
import { HEADER, number, row, text, workbook, workbookParts, zip } from './workbooks.ts';

const CSV = 'p,d\n1,2\n';
const JSON_FILE = '{"settings": {}, "jobs": [{"p": 1, "d": 2}]}';
const PARTS = workbookParts([{ rows: HEADER + row(number(1.5, 1), text('a'), '<c t="s"><v>0</v></c>') }], {
  formats: ['d h:mm'],
  strings: ['<t>b</t>'],
});
const latin1 = (bytes) => Buffer.from(bytes, 'latin1');

test.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])('reads %s, marked or not', async (encoding) => {
  const name = 'é漢😀'.repeat(9000);
  const rows = Array(4).fill(`${name},1`).join('\n');
  for (const addBOM of [true, false]) {
    const table = await read(iconv.encode(`p,d\n${'1,2\n'.repeat(500)}${rows}`, encoding, { addBOM }));
    expect(table).toMatchObject({ header: ['p', 'd'], reading: { encoding }, warnings: [] });
    expect(table.cells.slice(500)).toEqual(Array(4).fill([name, '1']));
  }
});

test('assumes Windows-1252 with a warning, unless the file says UTF-8', async () => {
  expect(await read(latin1(`${CSV}\x80\xe9,\x96`))).toMatchObject({
    cells: [
      ['1', '2'],
      ['€é', '–'],
    ],
    warnings: [{ code: 'encoding_assumed', line: 3 }],
  });
  expect(await refusal(latin1(`\xef\xbb\xbf${CSV}\xe9`))).toMatchObject({ code: 'bad_encoding', line: 3 });
});

test('reads a name alike in both parts of a file that mixes encodings', async () => {
  const mixed = await read(Buffer.concat([Buffer.from(`p,d\n${'Säge,漢\n'.repeat(9000)}`), latin1('S\xe4ge,\x80')]));
  expect(mixed.cells).toEqual([...Array(9000).fill(['Säge', '漢']), ['Säge', '€']]);
  expect(mixed.warnings).toMatchObject([{ code: 'encoding_assumed', line: 9002 }]);
  // These happen to hold valid UTF-8.
  const cells = ['„Maß“', '«\xa0café\xa0»'];
  expect((await read(iconv.encode(`p,d\n${cells}`, 'windows-1252'))).cells).toEqual([cells]);
});

test('drops padding at the end, and refuses zero bytes elsewhere', async () => {
  expect((await read(`${CSV}\x1a${'\0'.repeat(500)}`)).cells).toEqual([['1', '2']]);
  expect(await refusal(`${CSV.repeat(3)}3\0,4`)).toMatchObject({ code: 'bad_encoding', line: 7 });
});

test.each([
  ['a.json', CSV, 'csv'],
  ['a.xls', CSV, 'csv'],
  ['a.csv', `[Week 9]\n${CSV}`, 'csv'],
  ['a.csv', JSON_FILE, 'json'],
  ['a.csv', workbook([{ rows: HEADER + row(number(1), number(2)) }]), 'xlsx'],
])('goes by content: case %#, %s', async (key, content, format) => {
  const cells = [['1', '2']];
  expect(await read(content, { key })).toMatchObject({ cells, reading: { format, gzip: false } });
  expect(await read(gzipSync(content), { key })).toMatchObject({ cells, reading: { format, gzip: true } });
});

test.each([
  [/PDF/, '%PDF-1.7'],
  [/\.xls/, latin1('\xd0\xcf\x11\xe0')],
  [/encrypted/, Buffer.concat([latin1('\xd0\xcf\x11\xe0'), Buffer.from('EncryptedPackage', 'utf16le')])],
  [/\.ods/, zip({ 'content.xml': '' })],
  [/zip archive/, zip({ 'jobs.csv': CSV })],
  [/web page/, '<html><table>'],
  [/twice/, gzipSync(gzipSync(CSV))],
  [/not text/, Buffer.from(Array.from({ length: 256 }, (_, i) => i))],
])('names what it cannot read: %s', async (message, content) => {
  expect(await refusal(content)).toEqual({ code: 'unsupported_format', message: expect.stringMatching(message) });
});

test('refuses empty and cut files', async () => {
  for (const empty of ['', ' \r\n', '\ufeff', gzipSync(''), workbook([{ rows: '' }])]) {
    expect(await refusal(empty, { key: 'a.json' })).toMatchObject({ code: 'empty_file' });
  }
  for (const whole of [gzipSync(CSV), zip(PARTS), Buffer.from(`\ufeff${CSV}`, 'utf16le')]) {
    expect(await refusal(whole.subarray(0, -9))).toMatchObject({ code: 'damaged_file' });
  }
});

test('joins gzip members', async () => {
  expect((await read(Buffer.concat([gzipSync(CSV), gzipSync('3,4\n')]))).lines).toEqual([2, 3]);
});

test('stops unzipping as soon as memory is refused', async () => {
  const bomb = Buffer.concat(Array(4000).fill(gzipSync(Buffer.alloc(2 ** 20, 'a'))));
  let reserved = 0;
  const reserve = (bytes) => {
    reserved += bytes;
    if (reserved > 2 ** 23) throw new RangeError('no room');
  };
  await expect(read(bomb, { reserve })).rejects.toThrow('no room');
  expect(reserved).toBeLessThan(2 ** 24);
});

const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.uint8Array({ maxLength: 3 })), { minLength: 1, maxLength: 4 });

function edited(content, changes) {
  return changes.reduce((bytes, [place, cut, added]) => {
    const at = place % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + cut)]);
  }, Buffer.from(content));
}

test('no bytes cause anything but an input error', async () => {
  const samples = [
    CSV,
    'p;d\n"a""b";="1"',
    JSON_FILE,
    gzipSync(CSV),
    zip(PARTS),
    zip(PARTS, 0),
    Buffer.from(CSV, 'utf16le'),
  ];
  const file = fc.oneof(
    fc.uint8Array(),
    { weight: 4, arbitrary: fc.tuple(fc.constantFrom(...samples), edits).map((pair) => edited(...pair)) },
    fc
      .tuple(fc.constantFrom(...Object.keys(PARTS)), edits)
      .map(([path, changes]) => zip({ ...PARTS, [path]: edited(PARTS[path], changes).toString() }, 0)),
  );
  const property = fc.asyncProperty(file, fc.constantFrom('a.csv', 'a.json'), async (bytes, key) => {
    expect((await refusal(bytes, { key }))?.code ?? 'read').toMatch(/^[a-z_]+$/);
  });
  await fc.assert(property, { seed: 5, numRuns: 2000 });
}, 60_000);

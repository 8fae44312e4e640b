import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LIMITS } from '../../../../shared/model/size-limits.ts';
import { read, refusal } from './read.ts';

test('agrees with JSON.parse on any objects, as an array or as lines', async () => {
  const key = fc.constantFrom('p', 'd', 'é', 'a"b', '', 'constructor');
  const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.string({ unit: 'binary' }));
  const jobs = fc.array(fc.dictionary(key, value, { minKeys: 1, noNullPrototype: true }), { minLength: 2 });
  const property = fc.asyncProperty(jobs, fc.boolean(), async (list, asLines) => {
    const { header, cells } = await read(
      asLines ? list.map((job) => JSON.stringify(job)).join('\n') : JSON.stringify(list),
    );
    const spell = (item) => (item === null ? '' : typeof item === 'string' ? item : JSON.stringify(item));
    expect(header).toEqual([...new Set(list.flatMap(Object.keys))]);
    expect(cells).toEqual(list.map((job) => header.map((name) => (Object.hasOwn(job, name) ? spell(job[name]) : ''))));
  });
  await fc.assert(property, { seed: 3, numRuns: 300 });
});

test('accepts exactly the values that JSON.parse does', async () => {
  const unit = fc.constantFrom(...'01-+.eE"\\u[], ', 'null', 'true', '{"a":1}');
  const property = fc.asyncProperty(fc.string({ unit, maxLength: 5 }), async (value) => {
    const json = `[{"p":${value}}]`;
    const expected = await Promise.resolve(json)
      .then(JSON.parse)
      .then(
        () => undefined,
        () => 'invalid_json',
      );
    expect((await refusal(json))?.code).toBe(expected);
  });
  await fc.assert(property, { seed: 4, numRuns: 2000 });
});

test('keeps number spellings, types, lines and settings', async () => {
  const json =
    '{"jobs": [\r\n{"p": 9007199254740993, "d": "1.500"},\r\n\r\n{"d": 1.50E+3}\r\n], "settings": {"start": 0.10}}';
  expect(await read(json)).toMatchObject({
    cells: [
      ['9007199254740993', '1.500'],
      ['', '1.50E+3'],
    ],
    numbers: [
      [1, 0],
      [0, 1],
    ],
    lines: [2, 4],
    settings: '{"start": 0.10}',
    rowsAtMost: 2,
  });
});

test.each(['[]', ' [ ]\n', '{"jobs": []}'])('%j has no jobs', async (json) => {
  expect(await read(json)).toMatchObject({ header: [], cells: [] });
});

test('reads a lone job, and the only list under another name', async () => {
  expect(await read('{"p": 1, "d": 2}')).toMatchObject({ cells: [['1', '2']], reading: { format: 'jsonl' } });
  expect(await read('{"count": 1, "orders": [{"p": 1, "d": 2}]}')).toMatchObject({
    cells: [['1', '2']],
    warnings: [{ code: 'ignored_key' }],
  });
});

test.each(['start', 'late_jobs', 'setting'])('does not lose %s beside the jobs', async (name) => {
  expect((await read(`{"${name}": 5, "jobs": []}`)).errors).toMatchObject([{ code: 'misplaced_setting' }]);
});

test.each(['open', 'Closed', 'freeze', 'outputs'])('does not refuse a file for its own key %s', async (name) => {
  expect(await read(`{"${name}": 5, "jobs": [{"p": 1, "d": 2}]}`)).toMatchObject({
    errors: [],
    warnings: [{ code: 'ignored_key', message: expect.stringContaining('If it is meant as a setting') }],
  });
});

test.each([
  ['[{"p": 1},\n{"p": 2},\n]', 'invalid_json', 2, /comma/],
  ['[{"p": 1}\n{"p": 2}]', 'invalid_json', 2, /comma/],
  ["[{\n'p': 1}]", 'invalid_json', 2, /double quotes/],
  ['[{"p": NaN}]', 'invalid_json', 1, /NaN/],
  ['[{"p": 007}]', 'invalid_json', 1, /starts with 0/],
  ['// plan\n[{"p": 1}]', 'invalid_json', 1, /comment/],
  ['[{"p": 1}]\n[{"p": 2}]', 'invalid_json', 2, /end of the file/],
  ['{"p": 1}\n{"p": ', 'invalid_json', 2, /file ends/],
  ['hello', 'invalid_json', 1, /hello/],
  ['[{"p": 1,\n"\\u0070": 2}]', 'repeated_key', 2, /"p"/],
  ['{"jobs": [], "jobs": []}', 'repeated_key', 1, /"jobs"/],
  ['[{"p": 1},\n[1, 2]]', 'not_a_job', 2, /object/],
  ['[{}]', 'not_a_job', 1, /object/],
  ['{"a": [{"p": 1}], "b": [{"p": 1}]}', 'no_job_list', 1, /"jobs"/],
])('explains %j', async (json, code, line, message) => {
  expect(await refusal(json, { key: 'a.json' })).toEqual({ code, line, message: expect.stringMatching(message) });
});

test('limits nesting, columns and cells', async () => {
  const wide = Object.fromEntries(Array.from({ length: LIMITS.columns + 1 }, (_, i) => [`c${i}`, i]));
  expect(await refusal(`[{"p": ${'['.repeat(100_000)}`)).toMatchObject({ code: 'nested_too_deep' });
  expect(await refusal(JSON.stringify([wide]))).toMatchObject({ code: 'too_many_columns' });
  expect(await refusal(`[{"p": "${'x'.repeat(LIMITS.cellBytes + 1)}"}]`)).toMatchObject({ code: 'cell_too_long' });
});

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DIAGNOSTIC_CODES } from '../../../shared/model/codes.ts';
import { COLUMN_NAMES } from '../../../shared/model/columns.ts';
import { settingsSchema } from '../../../shared/model/settings-schema.ts';

const page = (name: string): string => readFileSync(`${import.meta.dirname}/../../../docs/${name}.md`, 'utf8');
const namesInFirstColumns = (name: string): string[] => page(name).match(/(?<=^\| [^|]*`)\w+(?=`)/gm) ?? [];

test('the page of diagnostics has each code once, with its kind, meaning and remedy', () => {
  const codes = page('diagnostics').match(
    /(?<=^\| `)\w+(?=` \| (?:error|warning|error or warning|question|warning or question) \| .+ \| .+ \|$)/gm,
  );
  expect(codes?.sort()).toEqual([...DIAGNOSTIC_CODES].sort());
});

test('the page of settings has each key', () => {
  const keys = Object.keys(settingsSchema.shape).filter((key) => key !== '$schema');
  expect(namesInFirstColumns('settings').sort()).toEqual(keys.sort());
});

test('the page of job files has each column', () => {
  expect(namesInFirstColumns('job-files')).toEqual(expect.arrayContaining(COLUMN_NAMES));
});

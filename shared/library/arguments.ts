import type { ReadOptions } from '../input/read-file.ts';
import type { SettingsLayer } from '../input/settings.ts';
import { type KnownDiagnostic, quote } from '../model/diagnostics.ts';
import { isDate } from '../model/time.ts';
import type { SearchControl } from '../planning/search-control.ts';
import type { Source } from '../solve-file.ts';
import { type AnyOptions, asJsonSettings, isObject } from './options.ts';

/** A job file: its bytes or text, alone or with its name. */
export type FileInput =
  | Source
  | string
  | Uint8Array
  | ArrayBuffer
  | { readonly key?: string; readonly etag?: string; readonly bytes: Uint8Array | ArrayBuffer | string }
  | { readonly key?: string; readonly etag?: string; readonly text: string };

export interface ReadingOptions extends Partial<ReadOptions> {
  /** Settings that replace the file's own, `defaults` and `overrides`. */
  readonly settings?: AnyOptions;
}

const DEFAULT_KEY = 'jobs';

export function sourceOf(input: FileInput): Source {
  const bare = bytesOf(input);
  if (bare) return { key: DEFAULT_KEY, bytes: bare };
  const {
    key = DEFAULT_KEY,
    etag,
    text,
    bytes: given = text,
  } = isObject(input) ? (input as Record<string, unknown>) : ({} as Record<string, unknown>);
  const bytes = bytesOf(given);
  if (bytes === undefined || typeof key !== 'string') {
    throw new TypeError("The file must be its text or bytes, or an object such as { key: 'jobs.csv', bytes }.");
  }
  return { key, bytes, etag: etag as string | undefined };
}

function bytesOf(value: unknown): Uint8Array | undefined {
  if (typeof value === 'string') return new TextEncoder().encode(value);
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  const isBuffer = /ArrayBuffer\]$/.test(Object.prototype.toString.call(value));
  return isBuffer ? new Uint8Array(value as ArrayBuffer) : undefined;
}

export function readOptionsOf(options: ReadingOptions): ReadOptions {
  expect(isObject(options as unknown), 'The options', "an object, such as { settings: { unit: 'hours' } }");
  const { now = new Date(), defaults, overrides, settings } = options;
  const layer = "{ origin: 'a name', json: '{...}' }. To pass a plain object, use the option settings";
  expect(isDate(now) && !Number.isNaN(now.getTime()), 'now', 'a valid Date');
  expect(
    defaults === undefined || (Array.isArray(defaults) && defaults.every(isLayer)),
    'defaults',
    `an array of ${layer}`,
  );
  expect(isLayer(overrides), 'overrides', layer);
  expect(settings === undefined || isObject(settings), 'settings', "an object, such as { unit: 'hours' }");
  const strongest = settings && { origin: 'the option settings', json: JSON.stringify(asJsonSettings(settings)) };
  return { now, defaults, overrides, strongest };
}

function isLayer(layer: SettingsLayer | undefined): boolean {
  return layer === undefined || (isObject(layer) && (typeof layer.json === 'string' || ArrayBuffer.isView(layer.json)));
}

export function checkControl(control: SearchControl): SearchControl {
  const { signal, onProgress, threads } = control;
  expect(
    signal === undefined || typeof signal?.aborted === 'boolean',
    'signal',
    "an AbortSignal, such as a controller's signal",
  );
  expect(onProgress === undefined || typeof onProgress === 'function', 'onProgress', 'a function');
  expect(threads === undefined || (Number.isInteger(threads) && threads >= 1), 'threads', 'a whole number from 1');
  return { signal, onProgress, threads };
}

export function checkNumbers(options: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(options)) {
    // A Date has always served as a deadline.
    expect(value === undefined || !Number.isNaN(Number(value)), name, 'a number');
  }
}

export function warningsOfUnknown(options: object, known: readonly string[]): KnownDiagnostic[] {
  return Object.keys(options)
    .filter((name) => !known.includes(name))
    .map((name) => ({
      code: 'unknown_option',
      message: `The option ${quote(name)} is unknown, and was not used. A setting goes under settings; the others are ${known.filter((each) => each !== 'settings' && each !== 'light').join(', ')}.`,
    }));
}

function expect(isRight: boolean, name: string, kind: string): void {
  if (!isRight) throw new TypeError(`${name} must be ${kind}.`);
}

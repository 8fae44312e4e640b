import type { core } from 'zod';
import { type Diagnostics, quote } from '../model/diagnostics.ts';
import type { Settings } from '../model/settings-schema.ts';
import { LIMITS } from '../model/size-limits.ts';

/** Settings as JSON text, with a name for where they came from, which errors show. */
export interface SettingsLayer {
  readonly origin: string;
  readonly json: Uint8Array | string;
}

/** Merges layers, weakest first. A stronger key replaces a weaker one whole, but for `columns`, which add up. */
export async function mergeSettings(
  layers: readonly (SettingsLayer | undefined)[],
  diagnostics: Diagnostics,
): Promise<Settings> {
  let merged: Settings = {};
  for (const layer of layers) {
    if (layer === undefined) continue;
    const report = (problem: string): void =>
      diagnostics.error({ code: 'bad_settings', message: `In ${layer.origin}: ${problem}` });
    const { $schema: _, ...settings } = await parseLayer(layer.json, report);
    const columns = settings.columns && { columns: { ...merged.columns, ...settings.columns } };
    merged = { ...merged, ...settings, ...columns };
  }
  return merged;
}

async function parseLayer(json: Uint8Array | string, report: (problem: string) => void): Promise<Settings> {
  if (json.length > LIMITS.settingsBytes) {
    report(`the settings are larger than ${LIMITS.settingsBytes} bytes. Shorten them.`);
    return {};
  }
  let value: unknown;
  try {
    const text = (typeof json === 'string' ? json : await decodeSettings(json)).trim();
    if (text === '' || text === '{}') return {};
    value = JSON.parse(text);
  } catch (error) {
    report(`this is not JSON (${(error as Error).message}). Check its quotes, commas and brackets.`);
    return {};
  }
  // Loaded only here: most files have no settings, and loading costs more than solving a small one.
  const { settingsSchema } = await import('../model/settings-schema.ts');
  const parsed = settingsSchema.safeParse(value);
  if (parsed.success) return parsed.data;
  for (const issue of parsed.error.issues) report(describe(issue, Object.keys(settingsSchema.shape).slice(1)));
  return {};
}

async function decodeSettings(bytes: Uint8Array): Promise<string> {
  const isLittleEndian = bytes[0] === 0xff || bytes[1] === 0;
  const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  try {
    return new TextDecoder(isLittleEndian ? 'utf-16le' : isBigEndian ? 'utf-16be' : 'utf-8', { fatal: true }).decode(
      bytes,
    );
  } catch {
    return (await import('iconv-lite')).default.decode(bytes, 'windows-1252');
  }
}

function describe(issue: core.$ZodIssue, topKeys: string[]): string {
  const place = issue.path.join('.');
  if (issue.code !== 'unrecognized_keys') return `${place || 'the settings'} is wrong: ${issue.message}.`;
  const known: Record<string, string> = {
    '': topKeys.join(', '),
    calendar: 'weekly, closed',
    'calendar.weekly': 'mon, tue, wed, thu, fri, sat, sun',
    columns: 'id, processing_time, due_date, machine, weight, required, release_date',
  };
  const keys = issue.keys.slice(0, 5).map((key) => quote(key));
  return `unknown key ${keys.join(', ')}${place && ` in ${place}`}. Use one of: ${known[place]}.`;
}

import type { Diagnostics } from '../model/diagnostics.ts';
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
  const { checkSettings } = await import('../model/check-settings.ts');
  const { settings, problems } = checkSettings(value);
  for (const problem of problems) report(problem);
  return settings;
}

async function decodeSettings(bytes: Uint8Array): Promise<string> {
  const isLittleEndian = bytes[0] === 0xff || bytes[1] === 0;
  const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  try {
    return new TextDecoder(isLittleEndian ? 'utf-16le' : isBigEndian ? 'utf-16be' : 'utf-8', { fatal: true }).decode(
      bytes,
    );
  } catch {
    const { decodeWhole } = await import('./formats/transcode.ts');
    return decodeWhole(bytes, 'windows-1252');
  }
}

import { en } from 'zod/locales';
import type { core } from 'zod/mini';
import { quote } from './diagnostics.ts';
import { type Settings, settingsSchema } from './settings-schema.ts';

const UNKNOWN_KEYS_NAMED = 5;
/** Zod's small build has no messages of its own. */
export const { localeError } = en();

/** The settings in a value, or what is wrong with it. */
export function checkSettings(value: unknown): { settings: Settings; problems: string[] } {
  const { data = {}, error } = settingsSchema.safeParse(value, { error: explain });
  return { settings: data, problems: error?.issues.map(describe) ?? [] };
}

function explain(issue: core.$ZodRawIssue): ReturnType<core.$ZodErrorMap> {
  if (issue.code !== 'unrecognized_keys') return localeError(issue);
  const known = Object.keys((issue.inst as core.$ZodObject)._zod.def.shape);
  return known.filter((key) => key !== '$schema').join(', ');
}

function describe(issue: core.$ZodIssue): string {
  const place = issue.path.join('.');
  if (issue.code !== 'unrecognized_keys') return `${place || 'the settings'} is wrong: ${issue.message}.`;
  const keys = issue.keys.slice(0, UNKNOWN_KEYS_NAMED).map((key) => quote(key));
  return `unknown key ${keys.join(', ')}${place && ` in ${place}`}. Use one of: ${issue.message}.`;
}

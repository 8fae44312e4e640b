import { quote } from '../model/diagnostics.ts';
import type { Settings } from '../model/settings-schema.ts';
import { printable } from '../model/text.ts';

const TEXTS_LISTED = 30;

/** Settings as a message shows them, ready to paste. */
export function snippet(settings: Settings): string {
  return printable(JSON.stringify(settings, undefined, 1).replace(/(,?)\n */g, (_, comma) => comma && ', '));
}

/** The fields of a diagnostic whose message ends in the likeliest of its choices. */
export function offering(message: string, choices: Settings[]): { message: string; choices?: Settings[] } {
  return choices.length === 0
    ? { message: `${message}.` }
    : { message: `${message}: ${snippet(choices[0])}.`, choices };
}

export function listOf(texts: readonly string[]): string {
  const listed = texts.slice(0, TEXTS_LISTED).map((text) => quote(text.trim()));
  return listed.join(', ') + (texts.length > listed.length ? ' and more' : '');
}

/** Such as "1 row was" and "2 rows were". */
export function counted(count: number, one: string, many: string): string {
  return `${count} ${count === 1 ? one : many}`;
}

import { SETTINGS_FILE } from '../../model/keys.ts';
import type { Summary } from '../summary.ts';
import { cellText, note, section, text } from './markup.ts';
import type { Markup } from './markup-writer.ts';
import { table } from './table.ts';

const WHERE_SETTINGS_GO = `Settings go in a file <code>${SETTINGS_FILE}</code>, in the job file&rsquo;s folder or one above it.`;

export function diagnosticsSection(title: string, diagnostics: Summary['errors']): Markup {
  if (diagnostics.length === 0) return '';
  const hasPlaces = diagnostics.some(({ line, column }) => line !== undefined || column !== undefined);
  const where = diagnostics.some(({ choices }) => choices) ? note(WHERE_SETTINGS_GO) : '';
  if (!hasPlaces) return section(title, ...diagnostics.map(({ message }) => `<p>${text(message, 1000)}</p>`), where);
  const rows = diagnostics.map(({ line, column = '', message }) => [
    String(line ?? ''),
    cellText(column, 40),
    cellText(message, diagnostics.length > 10 ? 400 : 2000),
  ]);
  return section(
    title,
    table([{ title: 'Line', numeric: true }, { title: 'Column' }, { title: 'Problem' }], rows),
    where,
  );
}

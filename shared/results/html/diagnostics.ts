import type { Summary } from '../summary.ts';
import { cellText, section, table, text } from './markup.ts';

export function diagnosticsSection(title: string, diagnostics: Summary['errors']): string {
  if (diagnostics.length === 0) return '';
  const hasPlaces = diagnostics.some(({ line, column }) => line !== undefined || column !== undefined);
  if (!hasPlaces) return section(title, ...diagnostics.map(({ message }) => `<p>${text(message, 1000)}</p>`));
  const rows = diagnostics.map(({ line, column = '', message }) => [
    String(line ?? ''),
    cellText(column, 40),
    cellText(message, diagnostics.length > 10 ? 400 : 2000),
  ]);
  return section(title, table([{ title: 'Line', numeric: true }, { title: 'Column' }, { title: 'Problem' }], rows));
}

import type { Diagnostics } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { offering } from '../remedies.ts';

/** Says how a column was folded into another, and which `columns` would undo that. */
export function noteCombined(
  column: string,
  reading: string,
  undo: Settings['columns'],
  diagnostics: Diagnostics,
): void {
  const told =
    undo === undefined
      ? { message: `${reading}.` }
      : offering(`${reading}. If that is wrong, set`, [{ columns: undo }]);
  diagnostics.warn({ code: 'combined_columns', column, ...told });
}

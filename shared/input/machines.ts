import { alwaysOpen, workingCalendar } from '../model/calendar.ts';
import type { Diagnostics } from '../model/diagnostics.ts';
import type { Machine } from '../model/machine.ts';
import type { Settings } from '../model/settings-schema.ts';
import type { Timeline } from '../model/time.ts';
import type { Cells } from './columns/cells.ts';
import { greatest, totalWork } from './columns/times.ts';

/** Gives each name its hours. The cells' values must be ticks already. */
export function machinesNamed(
  names: readonly (string | undefined)[],
  { processing, due, release }: Cells,
  { start, zone }: Timeline,
  settings: Settings,
  diagnostics: Diagnostics,
): Machine[] {
  const hasShifts = zone !== undefined && settings.calendar !== undefined && diagnostics.errors.length === 0;
  const calendar = hasShifts
    ? workingCalendar(settings.calendar ?? {}, zone, {
        start,
        lastRelease: greatest(release?.values, start),
        lastDue: greatest(due.values, start),
        work: totalWork(processing.values),
      })
    : alwaysOpen(start);
  return names.map((name) => ({ name, count: 1, start, calendar, hasShifts }));
}

import { type Calendar, calendarOf } from '../core/support/calendar.ts';
import { type Hours, workingCalendar } from '../model/calendar.ts';
import { type Diagnostics, quote } from '../model/diagnostics.ts';
import type { JobList } from '../model/jobs.ts';
import type { Machine } from '../model/machine.ts';
import type { Settings } from '../model/settings-schema.ts';
import { MS_PER } from '../model/time.ts';
import { type Cells, pointsOf } from './columns/cells.ts';
import { type MachineNames, tidyName } from './columns/machine-names.ts';
import type { Times } from './columns/times.ts';

type OwnSettings = NonNullable<Settings['machines']>[string];

/** What the calendar of a group of machines must cover. */
interface Load {
  /** Those of the busiest, as they work side by side. */
  work: number;
  minWork: number;
  lastRelease: number;
  lastDue: number;
}

const NAMES_SHOWN = 10;
/** A later due date, such as 9999-12-31, stands for "never". Past the end of the work, listing shifts up to it buys nothing. */
const MAX_DUE_AHEAD = 5 * 366 * MS_PER.days;

/** Gives each name its count, start and hours. The cells' values must be ticks already. */
export function machinesNamed(
  named: MachineNames | undefined,
  cells: Cells,
  times: Times,
  settings: Settings,
  diagnostics: Diagnostics,
): Machine[] {
  const names = named?.names ?? [undefined];
  const own = ownSettings(named?.names ?? [], settings);
  warnOfUnknownMachines(named?.names ?? [], settings, diagnostics);
  const { timeline, startOf } = times;
  const { zone } = timeline;
  const canHaveShifts = zone !== undefined && diagnostics.errors.length === 0;
  // Group 0 is every machine that keeps the file's hours.
  let groups = 1;
  const hasOwnHours = ({ calendar, start, closed, open }: OwnSettings = {}): boolean =>
    (calendar ?? start ?? closed ?? open) !== undefined;
  const groupOf = names.map((_, i) => (hasOwnHours(own[i]) ? groups++ : 0));
  const countOf = poolSizes(named, settings);
  let loads: Load[] | undefined;
  const calendars: Calendar[] = [];

  return names.map((name, i) => {
    const ownStart = own[i]?.start;
    const hours = hoursOf(settings, own[i]);
    const start = ownStart === undefined ? timeline.start : startOf(ownStart, `The start of ${quote(name ?? '')}`);
    const hasShifts = canHaveShifts && hours !== undefined;
    const group = groupOf[i];
    if (hasShifts && calendars[group] === undefined) {
      loads ??= loadsOf(cells, times, { groups, groupOf, countOf }, named?.ofRow);
      const lastRelease = Math.max(start, loads[group].lastRelease);
      calendars[group] = workingCalendar(hours, zone, { ...loads[group], start, lastRelease });
    }
    calendars[group] ??= calendarOf(start);
    return { name, count: countOf[i], start, calendar: calendars[group], hasShifts };
  });
}

/** How many identical machines each name stands for. */
export function poolSizes(named: MachineNames | undefined, settings: Settings): number[] {
  const own = ownSettings(named?.names ?? [], settings);
  return (named?.names ?? [undefined]).map((_, i) => own[i]?.count ?? settings.machineCount ?? 1);
}

/** A machine's own calendar replaces the file's, and its own stretches add to them. Undefined if it never stops. */
function hoursOf(file: Hours, own: Hours = {}): Hours | undefined {
  const calendar = own.calendar ?? file.calendar;
  const [closed, open] = (['closed', 'open'] as const).map((key) => [...(file[key] ?? []), ...(own[key] ?? [])]);
  return calendar !== undefined || closed.length > 0 ? { calendar, closed, open } : undefined;
}

/** The entries of the `machines` setting, by the index of their machine. */
function ownSettings(names: readonly string[], { machines }: Settings): (OwnSettings | undefined)[] {
  if (machines === undefined) return [];
  const byName = new Map<string, OwnSettings>();
  for (const [name, entry] of Object.entries(machines))
    byName.set(tidyName(name), { ...byName.get(tidyName(name)), ...entry });
  return names.map((name) => byName.get(name));
}

function warnOfUnknownMachines(names: readonly string[], { machines }: Settings, diagnostics: Diagnostics): void {
  if (machines === undefined) return;
  const known = new Set(names);
  for (const name of Object.keys(machines).filter((each) => !known.has(tidyName(each)))) {
    const remedy =
      names.length === 0
        ? 'The jobs name no machines: use machineCount, calendar and start instead.'
        : `Spell it as the jobs do: ${names.slice(0, NAMES_SHOWN).map(quote).join(', ')}.`;
    const message = `The machines setting names ${quote(name)}, which no job has. ${remedy}`;
    diagnostics.warn({ code: 'unknown_machine', message });
  }
}

function loadsOf(
  cells: Cells,
  { processing, timeline }: Times,
  { groups, groupOf, countOf }: { groups: number; groupOf: readonly number[]; countOf: readonly number[] },
  machineOfRow: Uint32Array | undefined,
): Load[] {
  const never = Number.NEGATIVE_INFINITY;
  const loads = Array.from(
    { length: groups },
    (): Load => ({ work: 0, minWork: 0, lastRelease: never, lastDue: never }),
  );
  const workOf = new Float64Array(groupOf.length);
  const longestOf = new Float64Array(groupOf.length);
  const farDue = timeline.start + MAX_DUE_AHEAD;
  for (let row = 0; row < cells.count; row++) {
    const machine = machineOfRow?.[row] ?? 0;
    // An empty cell is NaN, for which each comparison is false.
    if (processing[row] > 0) workOf[machine] += processing[row];
    if (processing[row] > longestOf[machine]) longestOf[machine] = processing[row];
  }
  for (const { spec, column } of pointsOf(cells)) {
    const { values } = column;
    for (let row = 0; row < cells.count; row++) {
      const load = loads[groupOf[machineOfRow?.[row] ?? 0]];
      if (spec.edge === 'start' && values[row] > load.lastRelease) load.lastRelease = values[row];
      if (spec.edge === 'end' && values[row] > load.lastDue && values[row] < farDue) load.lastDue = values[row];
    }
  }
  for (const [machine, work] of workOf.entries()) {
    const load = loads[groupOf[machine]];
    load.work = Math.max(load.work, work);
    // Handing each job to the machine that is free first ends within this (Graham's bound for list scheduling).
    load.minWork = Math.max(load.minWork, Math.min(work, work / countOf[machine] + longestOf[machine]));
  }
  return loads;
}

/** No job is ready before its machine is. */
export function releasesOn(
  { machines, machineOfRow }: Pick<JobList, 'machines' | 'machineOfRow'>,
  release: Float64Array,
): Float64Array {
  return release.map((at, row) => {
    const { start } = machines[machineOfRow?.[row] ?? 0];
    return Number.isNaN(at) ? start : Math.max(at, start);
  });
}

import { InputError, quote } from './diagnostics.ts';
import { MS_PER, type Zone } from './time.ts';

const DAY = MS_PER.days;
/** No zone changes its clocks twice in this long, so one look-up serves a whole stretch. */
const STRETCH = 4 * DAY;

interface Stretch {
  readonly before: number;
  readonly after: number;
  readonly changeAt: number;
}

const UTC: Zone = { name: 'UTC', offsetAt: () => 0, instantOf: (wall) => wall };
/** A century of them. A zone that has more is not kept for the next file. */
const MAX_STRETCHES_KEPT = 10_000;

/** Setting a zone up costs more than solving a small file, and one file's zone is usually the next one's. */
let latest: { readonly zone: Zone; readonly stretches: Map<number, Stretch> } | undefined;

export function zoneNamed(name: string): Zone {
  if (name === UTC.name) return UTC;
  if (latest?.zone.name !== name || latest.stretches.size > MAX_STRETCHES_KEPT) {
    const stretches = new Map<number, Stretch>();
    latest = { zone: zoneOf(name, stretches), stretches };
  }
  return latest.zone;
}

function zoneOf(name: string, stretches: Map<number, Stretch>): Zone {
  const lookUp = offsetLookUp(name);

  function offsetAt(instant: number): number {
    const index = Math.floor(instant / STRETCH) | 0;
    let stretch = stretches.get(index);
    if (stretch === undefined) {
      stretch = surveyStretch(index * STRETCH, lookUp);
      stretches.set(index, stretch);
    }
    return instant < stretch.changeAt ? stretch.before : stretch.after;
  }

  function instantOf(wall: number): number {
    const before = offsetAt(wall - DAY);
    const after = offsetAt(wall + DAY);
    if (before === after || offsetAt(wall - before) === before) return wall - before;
    return offsetAt(wall - after) === after ? wall - after : wall - before;
  }

  return { name, offsetAt, instantOf };
}

/** Whether a clock change skips or repeats this wall time, which `instantOf` read as `instant`. */
export function isInClockChange(zone: Zone, wall: number, instant: number): boolean {
  const offset = zone.offsetAt(instant);
  const later = zone.offsetAt(instant + DAY);
  return instant + offset !== wall || (later !== offset && zone.offsetAt(wall - later) === later);
}

function surveyStretch(from: number, lookUp: (instant: number) => number): Stretch {
  const before = lookUp(from);
  let changeAt = from + STRETCH;
  const after = lookUp(changeAt);
  for (let unchanged = from; before !== after && changeAt - unchanged > 1; ) {
    const middle = Math.floor((unchanged + changeAt) / 2);
    if (lookUp(middle) === before) unchanged = middle;
    else changeAt = middle;
  }
  return { before, after, changeAt };
}

function offsetLookUp(timeZone: string): (instant: number) => number {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone, year: 'numeric', timeZoneName: 'longOffset' });
  } catch {
    const message = `The timeZone ${quote(timeZone)} is unknown. Use an IANA name such as "Europe/Berlin".`;
    throw new InputError({ code: 'bad_settings', message });
  }
  return (instant) => {
    const [, sign, hours = 0, minutes = 0] = /GMT([+\-−])(\d+):(\d+)/.exec(format.format(instant)) ?? [];
    return (sign === '+' || sign === undefined ? 1 : -1) * (+hours * MS_PER.hours + +minutes * MS_PER.minutes);
  };
}

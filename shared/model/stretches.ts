import { MS_PER, type Zone } from './time.ts';

/** From one instant up to another. */
export type Interval = readonly [from: number, to: number];

/** A time by the wall clock, with its offset if one was written. */
interface WallTime {
  readonly wall: number;
  readonly offset?: number;
}

const MOMENT = /^(\d{4}-\d\d-\d\d)?(?:(?:^|[T ])(\d\d?):([0-5]\d)(?::([0-5]\d)(?:\.0+)?)?(Z|[+-]\d\d:\d\d)?)?$/;
const EXAMPLES = '"2027-03-29", "2027-12-24/2028-01-02" or "2027-03-03T10:00/2027-03-03T15:00"';

/** What is wrong with an entry of `closed` or `open`, and the remedy. */
export function faultOfStretch(text: string): string | undefined {
  const ends = endsOf(text);
  if (ends === undefined) return `write a real day or stretch, like ${EXAMPLES}`;
  const [from, to] = ends.map(({ wall, offset = ends[0].offset ?? ends[1].offset ?? 0 }) => wall - offset);
  return from < to ? undefined : `${JSON.stringify(text)} does not end after it begins. Write the earlier time first`;
}

/** The stretches by their start. They must have no fault. */
export function intervalsOf(stretches: readonly string[], zone: Zone): Interval[] {
  const instantOf = ({ wall, offset }: WallTime): number =>
    offset === undefined ? zone.instantOf(wall) : wall - offset;
  return stretches
    .map((text): Interval => {
      const [from, to] = endsOf(text) as [WallTime, WallTime];
      return [instantOf(from), instantOf(to)];
    })
    .sort((a, b) => a[0] - b[0]);
}

/** An interval of ISO 8601. A day counts whole, and an end on the same day may leave the day out. */
function endsOf(text: string): [WallTime, WallTime] | undefined {
  const [first, last = first, ...more] = text.split('/').map((part) => MOMENT.exec(part.trim()));
  const day = first?.[1];
  const isLoneTime = first === last && first?.[2] !== undefined;
  if (day === undefined || !first || !last?.[0] || more.length > 0 || isLoneTime) return undefined;
  const ends: [WallTime, WallTime] = [wallTimeOf(first, day, 0), wallTimeOf(last, last[1] ?? day, MS_PER.days)];
  return ends.some(({ wall }) => Number.isNaN(wall)) ? undefined : ends;
}

function wallTimeOf(
  [, , hours, minutes, seconds = '0', offset]: RegExpExecArray,
  day: string,
  wholeDay: number,
): WallTime {
  const midnight = Date.parse(day);
  const time =
    hours === undefined ? wholeDay : +hours * MS_PER.hours + +minutes * MS_PER.minutes + +seconds * MS_PER.seconds;
  const isReal = new Date(midnight).getUTCDate() === Number(day.slice(-2)) && time <= MS_PER.days;
  return {
    wall: isReal ? midnight + time : Number.NaN,
    offset: offset === undefined ? undefined : -Date.parse(`1970-01-01T00:00${offset}`),
  };
}

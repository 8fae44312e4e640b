import fc from 'fast-check';
import { Temporal } from 'temporal-polyfill';
import { expect, test } from 'vitest';
import { workingCalendar } from '../../../shared/model/calendar.ts';
import { zoneNamed } from '../../../shared/model/zone.ts';

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const DAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];
const ZONES = ['UTC', 'Europe/Berlin', 'America/New_York', 'Australia/Lord_Howe', 'Asia/Kathmandu'];
const clock = (minutes) => new Date(minutes * MINUTE).toISOString().slice(11, 16);
const byTemporal = (wall, zone) =>
  Temporal.PlainDateTime.from(new Date(wall).toISOString().slice(0, -1)).toZonedDateTime(zone).epochMilliseconds;

test.each(ZONES)('%s agrees with Temporal, also in skipped and repeated hours', (name) => {
  const zone = zoneNamed(name);
  for (const day of ['2027-03-14', '2027-03-28', '2027-04-04', '2027-10-03', '2027-10-31', '2027-11-07']) {
    for (let wall = Date.parse(day); wall < Date.parse(day) + 300 * MINUTE; wall += 15 * MINUTE) {
      expect(zone.instantOf(wall)).toBe(byTemporal(wall, name));
    }
  }
});

test('the calendar agrees with a minute-by-minute simulation', () => {
  const shift = fc.tuple(fc.nat(47), fc.nat(47)).map((halves) => halves.map((half) => 30 * half));
  const week = fc.tuple(...DAYS.map((_, day) => fc.array(shift, { minLength: +(day === 2), maxLength: 3 })));
  const stretches = fc.array(fc.tuple(fc.integer({ min: -2000, max: 14_000 }), fc.integer({ min: 1, max: 3000 })), {
    maxLength: 4,
  });
  fc.assert(
    fc.property(
      week,
      fc.constantFrom(...ZONES),
      fc.nat(30 * 1440),
      fc.array(fc.nat(40)),
      stretches,
      stretches,
      (shifts, name, offset, days, extra, downtime) => {
        const first = Date.parse('2027-03-05');
        const start = first + offset * MINUTE;
        const minutes = 10 * 1440;
        const isOpen = new Uint8Array(minutes);
        for (let day = -2; day < 43; day++) {
          const midnight = first + day * DAY;
          for (const [from, to] of days.includes(day) ? [] : shifts[new Date(midnight).getUTCDay()]) {
            const minuteOf = (time) => Math.max(0, (byTemporal(midnight + time * MINUTE, name) - start) / MINUTE);
            isOpen.fill(1, minuteOf(from), minuteOf(to > from ? to : to + 1440));
          }
        }
        for (const [from, length] of extra) isOpen.fill(1, Math.max(0, from), Math.max(0, from + length));
        for (const [from, length] of downtime) isOpen.fill(0, Math.max(0, from), Math.max(0, from + length));
        const written = ([from, length]) =>
          [from, from + length].map((minute) => new Date(start + minute * MINUTE).toISOString()).join('/');
        const weekly = Object.fromEntries(
          DAYS.map((day, i) => [day, shifts[i].map((times) => times.map(clock).join('-'))]),
        );
        const closed = days.map((day) => new Date(first + day * DAY).toISOString().slice(0, 10));
        const span = { start, lastRelease: start, lastDue: start + 20 * DAY, work: 0, minWork: 0 };
        const calendar = workingCalendar(
          { calendar: { weekly, closed }, open: extra.map(written), closed: downtime.map(written) },
          zoneNamed(name),
          span,
        );

        const wrong = [];
        for (let minute = 0, work = 0; minute < minutes; minute++) {
          const at = start + minute * MINUTE;
          if (calendar.workAt(at) !== work) wrong.push(['workAt', minute]);
          if (!isOpen[minute]) continue;
          if (calendar.startOf(work) !== at) wrong.push(['startOf', minute]);
          work += MINUTE;
          if (calendar.endOf(work) !== at + MINUTE) wrong.push(['endOf', minute]);
        }
        expect(wrong.slice(0, 3)).toEqual([]);
      },
    ),
    { seed: 6, numRuns: 30 },
  );
});

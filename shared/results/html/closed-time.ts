import type { Machine } from '../../model/machine.ts';

/** The closed periods from the start to `to`, or nothing if there are more than `most`. */
export function closedPeriods({ start, calendar }: Machine, to: number, most: number): [number, number][] | undefined {
  const { opens = [], done = [] } = calendar.periods ?? {};
  const periods: [number, number][] = [];
  for (let index = 0, closes = start; index < opens.length && closes < to; index++) {
    if (opens[index] > closes) periods.push([closes, Math.min(opens[index], to)]);
    if (periods.length > most) return undefined;
    closes = opens[index] + done[index + 1] - done[index];
  }
  return periods;
}

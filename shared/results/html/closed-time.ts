import type { Machine } from '../../model/machine.ts';

/** The closed periods from the start to `to`, or nothing if there are more than `most`. */
export function closedPeriods({ start, calendar }: Machine, to: number, most: number): [number, number][] | undefined {
  const periods: [number, number][] = [];
  const allWork = calendar.workAt(to);
  for (let work = 0, closes = start; periods.length <= most; ) {
    const opens = calendar.startOf(work);
    if (Math.min(opens, to) > closes) periods.push([closes, Math.min(opens, to)]);
    if (opens >= to || work >= allWork) return periods;
    // Within one open period, clock time and working time advance together.
    const lag = opens - work;
    for (let beyond = allWork + 1; beyond - work > 1; ) {
      const middle = work + Math.floor((beyond - work) / 2);
      if (calendar.endOf(middle) - middle === lag) work = middle;
      else beyond = middle;
    }
    closes = work + lag;
  }
  return undefined;
}

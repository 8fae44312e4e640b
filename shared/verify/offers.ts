import { firstAtLeast } from '../core/support/bisect.ts';
import type { Workload } from './workload.ts';

/**
 * The earliest each late job could end, in working time, with the on-time jobs still on time and in their order.
 * Late jobs are taken shortest first, so a gap too small for one is struck out for all that follow.
 */
export function earliestOffers(
  work: Workload,
  onTime: readonly number[],
  late: readonly number[],
  freeAt = 0,
): Float64Array {
  const { processing, due, ready: release } = work;
  // Gap g comes before on-time job g; the last never closes.
  const opens = new Float64Array(onTime.length + 1).fill(freeAt);
  const closes = new Float64Array(onTime.length + 1).fill(Number.POSITIVE_INFINITY);
  onTime.forEach((row, gap) => {
    opens[gap + 1] = Math.max(opens[gap], release[row]) + processing[row];
  });
  for (let gap = onTime.length - 1; gap >= 0; gap--) {
    closes[gap] = Math.min(closes[gap + 1], due[onTime[gap]]) - processing[onTime[gap]];
  }

  const nextUsable = Uint32Array.from(opens, (_, gap) => gap);
  const lengths = Float64Array.from(late, (row) => processing[row]);
  const offers = new Float64Array(late.length);
  for (const index of late.map((_, each) => each).sort((a, b) => lengths[a] - lengths[b])) {
    const length = lengths[index];
    const ready = release[late[index]];
    let gap = firstAtLeast(closes, ready + length);
    while (closes[gap] - opens[gap] < length) {
      if (nextUsable[gap] === gap) nextUsable[gap] = gap + 1;
      nextUsable[gap] = nextUsable[nextUsable[gap]];
      gap = nextUsable[gap];
    }
    offers[index] = Math.max(opens[gap], ready) + length;
  }
  return offers;
}

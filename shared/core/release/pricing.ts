import { total } from './jobs.ts';
import type { Relaxation } from './relaxation.ts';

/** Lowers the relaxation's bound by moving the jobs' prices: Barahona and Anbil's volume algorithm. */
export class Pricing {
  /** The best prices so far, changed in place so that a later search can start from them. */
  private readonly prices: Float64Array;
  private readonly relaxation: Relaxation;
  /** A job's price is roughly in proportion to its length, so its steps are too. */
  private readonly scale: Float64Array;
  private direction: Float64Array | undefined;
  private boldness = 0.5;

  constructor(relaxation: Relaxation, prices: Float64Array) {
    this.relaxation = relaxation;
    this.prices = prices;
    const { processing, count } = relaxation.jobs;
    const meanLength = total(processing) / count || 1;
    this.scale = processing.map((length) => Math.min(2, length / meanLength) + 0.05);
  }

  /**
   * Tries to bring the bound below `target` units. The relaxation is left evaluated at the best prices.
   * False if time or memory ran out.
   */
  improve(steps: number, target: number): boolean {
    const { relaxation, prices, scale } = this;
    if (!relaxation.evaluate(prices)) return false;
    let best = relaxation.bound;
    if (best < target) return true;
    this.direction ??= relaxation.excessUses();
    const { direction } = this;
    // Aiming at the target itself would only ever approach it.
    const aim = target - 0.1 * Math.max(10, total(relaxation.worth) / prices.length);
    const isPinned = (job: number): boolean =>
      direction[job] > 0 ? prices[job] <= 0 : prices[job] >= relaxation.highestPrice(job);

    for (let step = 0; step < steps && best >= target; step++) {
      const norm = direction.reduce((sum, slope, job) => (isPinned(job) ? sum : sum + scale[job] * slope ** 2), 0);
      if (norm === 0) break;
      const stride = (this.boldness * (best - aim) * relaxation.unit) / norm;
      const trial = prices.map((price, job) => {
        const highest = relaxation.highestPrice(job);
        return Math.max(0, Math.min(highest, Math.min(highest, price) - stride * scale[job] * direction[job]));
      });
      if (!relaxation.evaluate(trial)) return false;
      const excess = relaxation.excessUses();
      const m = 0.1;
      for (let job = 0; job < excess.length; job++) direction[job] += m * (excess[job] - direction[job]);
      if (relaxation.bound < best) {
        best = relaxation.bound;
        prices.set(trial);
        this.boldness = Math.min(2, this.boldness * 1.3);
      } else {
        this.boldness = Math.max(0.002, this.boldness * 0.85);
      }
    }
    return relaxation.bound === best || relaxation.evaluate(prices);
  }
}

import type { Plan } from '../../shared/planning/plan.ts';
import { limitText } from '../../shared/results/words/times.ts';
import type { LimitChoice } from './protocol.ts';

const MAX_CHOICES = 24;

/** Joins the machines' trade-offs into one, from the tightest limit to none. */
export function limitChoicesOf(plan: Plan): LimitChoice[] {
  const { timeline } = plan.jobs;
  const tradeoff = plan.tradeoff?.points ?? [];
  const lateUnder = (limit: number): number =>
    tradeoff.reduce(
      (sum, points) => sum + ((points.findLast(({ maxLateness }) => maxLateness <= limit) ?? points[0])?.lateJobs ?? 0),
      0,
    );
  // A limit that one machine cannot keep would only be raised again.
  const tightest = tradeoff.reduce((most, points) => Math.max(most, points[0]?.maxLateness ?? 0), 0);
  const limits = [...new Set(tradeoff.flat().map(({ maxLateness }) => Math.max(maxLateness, tightest)))].sort(
    (a, b) => a - b,
  );
  const stride = Math.ceil(limits.length / MAX_CHOICES);
  const choices = new Map<string, LimitChoice>();
  for (const limit of limits.filter((_, index) => index % stride === 0)) {
    const text = limitText(limit, timeline).replace('\u00a0', ' ');
    choices.set(text, { maxLateness: timeline.zone ? text : Number(text), lateJobs: lateUnder(limit) });
  }
  return [...choices.values(), { lateJobs: lateUnder(Number.POSITIVE_INFINITY) }];
}

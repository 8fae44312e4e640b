import { escapeMatches } from '../model/text.ts';
import type { Figures, Summary } from './summary-schema.ts';

export type { Figures, Summary };

/** A symbol, so that the digits survive a spread and stay out of `JSON.stringify`. */
const EXACT_DIGITS = Symbol('exact digits');

type WithDigits = { [EXACT_DIGITS]?: Record<string, string> };

/**
 * Whether the status is `optimal` or `feasible`, and so the summary has figures.
 *
 * @example
 * const { summary } = await solveFile('id,p,d\na,5,6\nb,4,8');
 * if (hasSchedule(summary)) console.log(summary.totalProcessingTime.onTime); // 4
 */
export function hasSchedule<T extends Pick<Summary, 'status'>>(
  summary: T,
): summary is Exclude<T, { status: 'infeasible' | 'unknown' }> & Figures {
  return summary.status === 'optimal' || summary.status === 'feasible';
}

/** Whether the `outputs` setting kept this kind of file from being written. What the next replan reads, always is. */
export function isLeftOut({ settings = {} }: Pick<Summary, 'settings'>, kind: keyof Summary['files']): boolean {
  const { outputs, replan, lateJobs } = settings;
  if (replan && (kind === 'schedule' || (kind === 'lateness' && lateJobs === 'reject'))) return false;
  const isOptional = kind === 'schedule' || kind === 'lateness' || kind === 'frontier' || kind === 'report';
  return isOptional && outputs?.includes(kind) === false;
}

/** Turns decimal texts into numbers, and remembers the digits of those that a double cannot hold. */
export function exactNumbers<Key extends string>(texts: Record<Key, string>): Record<Key, number> {
  const numbers: Record<string, number> & WithDigits = {};
  for (const [key, text] of Object.entries<string>(texts)) {
    numbers[key] = Number(text);
    if (text.length > 15 && String(numbers[key]) !== text) {
      numbers[EXACT_DIGITS] = { ...numbers[EXACT_DIGITS], [key]: text };
    }
  }
  return numbers;
}

/**
 * The text of summary.json, with every digit of its totals. An indent of 0 gives one line.
 *
 * @example
 * const { summary } = await solveFile('id,p,d\na,5,6');
 * console.log(JSON.parse(formatSummary(summary)).status); // optimal
 */
export function formatSummary(summary: Summary, indent = 2): string {
  const figures = [summary, ...(summary.machines ?? [])];
  const hasDigits = figures.some((own) => EXACT_DIGITS in own || EXACT_DIGITS in (own.totalProcessingTime ?? {}));
  const json = hasDigits ? withExactDigits(summary, indent) : JSON.stringify(summary, undefined, indent);
  // Escaped, such characters mean the same in JSON and cannot steer a terminal.
  return `${escapeMatches(json, /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g)}\n`;
}

function withExactDigits(summary: Summary, indent: number): string {
  // Digits travel as strings under a marked key; a quote within users' text is escaped, so cannot match.
  const marked = JSON.stringify(
    summary,
    function (this: WithDigits, key: string, value: unknown): unknown {
      const digits = this[EXACT_DIGITS]?.[key];
      return digits === undefined ? value : { exactDigits: digits };
    },
    indent,
  );
  return marked.replace(/\{\s*"exactDigits": ?"([-\d.]+)"\s*\}/g, '$1');
}

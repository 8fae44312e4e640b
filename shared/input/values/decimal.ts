export type DecimalMark = '.' | ',';

/** Which way lost digits go. Lengths go down and due dates up, so that rounding never makes a job late. */
export type Rounding = 'down' | 'up';

/** `mantissa / 10^decimals`. A mantissa past the safe integers means that the number is too large. */
export interface Decimal {
  readonly mantissa: number;
  readonly decimals: number;
  readonly rounded: boolean;
}

export const MAX_DECIMALS = 18;
export const POWERS_OF_TEN: readonly number[] = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** A spreadsheet shows a third with 15 to 17 digits, of which the last are noise. */
const NOISY_DIGITS = 15;
const TRUSTED_DIGITS = 12;

const grammar = (group: string, mark: string): RegExp =>
  new RegExp(
    `^([+-]?)(\\d*|[1-9]\\d{0,2}([${group} '’_])(?:\\d{3}\\3)*\\d{3}|[1-9]\\d?(?:${group}\\d\\d)+${group}\\d{3})` +
      `(?:${mark}(\\d*))?(?:[eE]([+-]?\\d{1,3}))?$`,
  );
const GRAMMAR: Record<DecimalMark, RegExp> = { '.': grammar(',', '\\.'), ',': grammar('\\.', ',') };

export function isDecimal(text: string, mark: DecimalMark): boolean {
  return GRAMMAR[mark].test(text) && /^[+-]?[.,]?\d/.test(text);
}

export function parseDecimal(text: string, mark: DecimalMark, rounding: Rounding): Decimal | undefined {
  const match = GRAMMAR[mark].exec(text);
  if (match === null) return undefined;
  const [, sign, whole, , fraction = '', exponent] = match;
  if (whole === '' && fraction === '') return undefined;
  let digits = (whole.length > 4 ? whole.replace(/\D/g, '') : whole) + fraction;
  let decimals = fraction.length - (exponent === undefined ? 0 : Number(exponent));
  if (decimals < 0) [digits, decimals] = [digits + '0'.repeat(-decimals), 0];
  let end = digits.length;
  for (; decimals > 0 && (end === 0 || digits[end - 1] === '0'); decimals--) end = Math.max(0, end - 1);
  digits = digits.slice(0, end);

  const isNegative = sign === '-';
  const excess = end < NOISY_DIGITS && decimals <= MAX_DECIMALS ? 0 : excessDigits(digits, decimals);
  const size = excess === 0 ? Number(digits) : cut(digits, excess, (rounding === 'up') !== isNegative);
  let mantissa = isNegative ? 0 - size : size;
  for (decimals -= excess; excess > 0 && decimals > 0 && mantissa % 10 === 0; decimals--) mantissa /= 10;
  return { mantissa, decimals, rounded: excess > 0 };
}

function excessDigits(digits: string, decimals: number): number {
  const significant = digits.replace(/^0+/, '').length;
  const noise = significant >= NOISY_DIGITS && decimals > 4 ? Math.min(significant - TRUSTED_DIGITS, decimals - 3) : 0;
  const unsafe = Number(digits) > Number.MAX_SAFE_INTEGER ? Math.min(significant - NOISY_DIGITS, decimals) : 0;
  return Math.max(noise, unsafe, decimals - MAX_DECIMALS, 0);
}

function cut(digits: string, excess: number, awayFromZero: boolean): number {
  const padded = digits.padStart(excess, '0');
  const kept = Number(padded.slice(0, -excess));
  const lost = padded.slice(-excess);
  // 0.30000000000000004 and 0.29999999999999993 both mean 0.3.
  if (kept > 0 && kept % 1000 === 0 && lost.startsWith('00')) return kept;
  if (kept % 1000 === 999 && lost.startsWith('99')) return kept + 1;
  return awayFromZero ? kept + 1 : kept;
}

/** The whole number of 10^-`to` in `mantissa` of 10^-`from`. */
export function rescale(mantissa: number, from: number, to: number, rounding: Rounding): number {
  if (to >= from) return mantissa * POWERS_OF_TEN[to - from];
  const divisor = POWERS_OF_TEN[from - to];
  const rest = mantissa % divisor;
  const towardsZero = (mantissa - rest) / divisor;
  return towardsZero + (rounding === 'up' ? +(rest > 0) : -+(rest < 0));
}

/** Good enough to compare sums by; NaN for text. 1:30 is 1.5. */
export function roughNumber(text: string): number {
  const [, hours, minutes] = /^(\d+):(\d\d)/.exec(text) ?? [];
  if (hours !== undefined) return +hours + +minutes / 60;
  return Number.parseFloat(text.replace(/[.,' ](?=\d{3}[.,])/g, '').replace(',', '.'));
}

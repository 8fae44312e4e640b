import { parseDateText } from '../values/date-text.ts';
import { parseTimeOfDay } from '../values/time-of-day.ts';
import type { Candidate, Matching } from './matching.ts';
import { isDay, isNothing } from './sample.ts';
import { says } from './title.ts';

/** Height, length and breadth, as drawings abbreviate them. */
const DIMENSION_LETTERS = ['h', 'l', 'b'];

export function isLetter({ words }: Candidate): boolean {
  return words.length === 1 && words[0].length === 1;
}

/** Whether another header shows that the file describes the sizes of parts. */
export function hasDimensionsBeside({ all }: Matching, candidate: Candidate): boolean {
  return all.some(
    (other) =>
      other !== candidate &&
      (says(other, 'dimension') || (isLetter(other) && DIMENSION_LETTERS.includes(other.words[0]))),
  );
}

/** W, D and R are a width, a depth and a radius beside other sizes, unless the file is in a textbook's letters. */
export function isDimensionLetter(matching: Matching, candidate: Candidate): boolean {
  if (!isLetter(candidate) || matching.all.some((other) => isLetter(other) && other.words[0] === 'p')) return false;
  const free = matching.free();
  const hasDueInWords = matching.all.some((other) => !isLetter(other) && other.ranks.due_date !== undefined);
  const letters = free.filter(isLetter).map(({ words }) => words[0]);
  const isWidthAndDepth = hasDueInWords && letters.includes('w') && (letters.includes('d') || letters.includes('t'));
  return isWidthAndDepth || hasDimensionsBeside(matching, candidate) || free.some((other) => says(other, 'length'));
}

export function holdsDays({ sample }: Matching, { index }: Candidate): boolean {
  return sample.mostly(index, isDay);
}

/** Whether some of the column's dates lack a time of day. Exports write 00:00 for none. */
export function holdsWholeDays(matching: Matching, candidate: Candidate): boolean {
  return (
    holdsDays(matching, candidate) && matching.sample.filled(candidate.index).some((text) => !parseDateText(text)?.time)
  );
}

/** Bare digits, as in 1430, count only under a header that names both the date and its time. */
export function holdsTimesOfDay({ sample }: Matching, candidate: Candidate): boolean {
  const mayBeDigits = says(candidate, 'clock') || (says(candidate, 'due', 'release') && says(candidate, 'time'));
  const spelling = mayBeDigits
    ? says(candidate, 'clock') && says(candidate, 'due', 'release')
      ? /\d/
      : /[:hm]|^\d{3,6}$|^\d\d?\.\d\d$/i
    : /:|\dh\d|[ap]\.?m/i;
  return sample.mostly(candidate.index, (text) => spelling.test(text) && parseTimeOfDay(text) !== undefined);
}

export function holdsNothing({ sample }: Matching, { index }: Candidate): boolean {
  return sample.texts(index).every(isNothing);
}

export function holdSame({ sample }: Matching, one: Candidate, other: Candidate): boolean {
  const texts = sample.texts(other.index);
  return !sample.isPartial && sample.texts(one.index).every((text, row) => text === texts[row]);
}

/** Of columns with equal claims, drops those that are empty and those that only repeat the first. */
export function withoutIdle(matching: Matching, tied: readonly Candidate[]): Candidate[] {
  if (tied.length < 2 || matching.sample.isPartial) return [...tied];
  const filled = tied.filter(({ index }) => matching.sample.filled(index).length > 0);
  const [first, ...rest] = filled.length > 0 ? filled : tied;
  return [
    first,
    ...rest.filter((other) => other.notation.unit !== first.notation.unit || !holdSame(matching, first, other)),
  ];
}

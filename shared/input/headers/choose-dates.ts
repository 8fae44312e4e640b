import { quote } from '../../model/diagnostics.ts';
import { RANK } from './claims.ts';
import { holdsDays, holdsTimesOfDay, holdsWholeDays, isDimensionLetter, withoutIdle } from './evidence.ts';
import { type Candidate, choicesOf, firmest, type Matching } from './matching.ts';
import { isAmount, isDay } from './sample.ts';
import { says } from './title.ts';

export function chooseDue(matching: Matching): void {
  const isPlausible = (candidate: Candidate): boolean => {
    const { ranks, index } = candidate;
    if ((ranks.due_date ?? 0) <= RANK.familiar) return !isDimensionLetter(matching, candidate);
    // A "Delivery time" of 14 is a lead time; a "Delivery date" of 14 is day 14.
    const mayBeNumber = ranks.due_date === RANK.composed || says(candidate, 'date');
    return mayBeNumber ? matching.sample.allows(index, isPoint) : holdsDays(matching, candidate);
  };
  const claimants = withoutTimesOfDay(matching, 'due_time', matching.claimants('due_date').filter(isPlausible));
  matching.takeOnly(
    'due_date',
    withPlannedTwins(matching, withoutIdle(matching, firmest('due_date', claimants)), claimants),
  );
  const isRefused = matching.settings.columns?.due_date === null;
  if (!matching.isOpen('due_date') && !isRefused) return;
  const unlikeliness = (one: Candidate): number =>
    (holdsDays(matching, one) ? 0 : 4) +
    (says(one, 'due', 'delivery', 'end', 'required') ? 0 : 2) +
    Number(says(one, 'actual', 'start', 'release', 'job'));
  const guesses = matching
    .free()
    .filter(
      ({ index, ranks }) =>
        ranks.id === undefined && ranks.processing_time === undefined && matching.sample.mostly(index, isPoint),
    )
    .sort((one, other) => unlikeliness(one) - unlikeliness(other));
  matching.reportMissing('due_date', 'due_date', choicesOf('due_date', guesses));
}

const isPoint = (text: string): boolean => isDay(text) || isAmount(text);

/** Beside "Due date", a "Due time" of 14:00 is no rival. */
function withoutTimesOfDay(matching: Matching, time: 'due_time' | 'release_time', claimants: Candidate[]): Candidate[] {
  if (claimants.length < 2) return claimants;
  const days = claimants.filter((one) => one.ranks[time] === undefined || !holdsTimesOfDay(matching, one));
  return days.some((one) => holdsDays(matching, one)) ? days : claimants;
}

/** Beside a "Planned delivery date", a plain "Delivery date" may be the day on which the goods left. */
function withPlannedTwins(matching: Matching, best: Candidate[], claimants: readonly Candidate[]): Candidate[] {
  const [first] = best;
  if (best.length !== 1 || says(first, 'due', 'plan') || !says(first, 'delivery')) return best;
  const twins = claimants.filter((one) => one !== first && says(one, 'plan') && says(one, 'delivery'));
  return withoutIdle(matching, [...twins, first]);
}

export function chooseRelease(matching: Matching): void {
  const due = matching.holderOf('due_date');
  const isPlausible = (candidate: Candidate): boolean => {
    const { ranks, index } = candidate;
    if ((ranks.release_date ?? 0) <= RANK.familiar) return !isDimensionLetter(matching, candidate);
    if (due === undefined) return false;
    if (holdsDays(matching, due)) return holdsDays(matching, candidate);
    // Among numbers, "Available" alone may be stock, and "Available hours" a capacity.
    return says(candidate, 'earliest', 'date', 'time', 'from') && matching.sample.mostly(index, isAmount);
  };
  const claimants = withoutTimesOfDay(matching, 'release_time', matching.claimants('release_date').filter(isPlausible));
  matching.takeOnly('release_date', withoutIdle(matching, firmest('release_date', claimants)));
}

export function warnOfUnreadRelease(matching: Matching): void {
  const guesses = matching
    .free()
    .filter(
      (one) => says(one, 'release', 'earliest') && !says(one, 'actual', 'end', 'delivery') && holdsDays(matching, one),
    );
  if (!matching.isOpen('release_date') || guesses.length === 0) return;
  const message = `${quote(guesses[0].text)} holds no job back. If jobs cannot start before it, set`;
  matching.warn('unused_column', guesses[0], message, choicesOf('release_date', guesses));
}

/** Joins a time of day to its date: by its words, or, if it is just "Time", by standing next to it. */
export function chooseTimeOfDay(
  matching: Matching,
  column: 'due_time' | 'release_time',
  date: Candidate | undefined,
): void {
  const claimants = matching.claimants(column);
  if (date === undefined) return;
  if (claimants.length === 0) {
    warnOfTimeBeside(matching, column, date);
    return;
  }
  const times = holdsWholeDays(matching, date) ? claimants.filter((one) => holdsTimesOfDay(matching, one)) : [];
  const followsDays = ({ index }: Candidate): boolean => index > 0 && holdsDays(matching, matching.all[index - 1]);
  const belongs = (one: Candidate): boolean =>
    one.ranks[column] !== RANK.loose ||
    one.index === date.index + 1 ||
    (one.index === date.index - 1 && !followsDays(one));
  matching.takeOnly(column, firmest(column, times.filter(belongs)));
  if (!matching.isOpen(column) || column === 'release_time') return;

  const stray = times.find((one) => !followsDays(one));
  const unread = claimants.find(
    ({ ranks, index }) => ranks[column] === RANK.own && matching.sample.filled(index).length > 0,
  );
  if (stray !== undefined) {
    const message = `${quote(stray.text)} may be the time of day of ${quote(date.text)}. Set due_time to null if it is not, or else`;
    matching.refuse('ambiguous_column', column, message, [
      ...choicesOf(column, [stray]),
      { columns: { [column]: null } },
    ]);
  } else if (unread !== undefined) {
    const message = `Only ${quote(date.text)} was read as the due date. A due time counts if it is a time of day, beside a date that has none`;
    matching.warn('unused_column', unread, message);
  }
}

/** Such as "Pickup time" straight after the due date. */
function warnOfTimeBeside(matching: Matching, column: 'due_time' | 'release_time', date: Candidate): void {
  const next = matching.free().find(({ index }) => index === date.index + 1);
  if (
    next === undefined ||
    !matching.isOpen(column) ||
    says(next, 'start', 'actual', 'duration', 'process', 'remaining')
  )
    return;
  if (!holdsTimesOfDay(matching, next) || !holdsWholeDays(matching, date)) return;
  const message = `${quote(next.text)} was not read. If it is the time of day of ${quote(date.text)}, set`;
  matching.warn('unused_column', next, message, choicesOf(column, [next]));
}

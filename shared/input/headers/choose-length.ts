import { quote } from '../../model/diagnostics.ts';
import { parseTimeOfDay } from '../values/time-of-day.ts';
import { RANK } from './claims.ts';
import {
  hasDimensionsBeside,
  holdSame,
  holdsDays,
  holdsNothing,
  holdsTimesOfDay,
  holdsWholeDays,
  withoutIdle,
} from './evidence.ts';
import { type Candidate, choicesOf, firmest, type Matching } from './matching.ts';
import { isAmount, isNothing } from './sample.ts';
import { says } from './title.ts';

/** Few jobs take longer, and few are due earlier in the day. */
const EARLY_MORNING = 6 * 3_600_000;

/** Finds what makes up a job's length: a processing time, or a time a piece and a quantity. */
export function chooseLength(matching: Matching): void {
  const claimants = matching.claimants('processing_time');
  const doubts = new Map(claimants.map((candidate) => [candidate, doubtOf(matching, candidate)]));
  const quantities = matching.claimants('quantity');
  const hasQuantity = quantities.length > 0 || matching.isNamed('quantity');
  // A cycle time is a piece's if there are pieces, and otherwise the job's.
  const plain = claimants.filter((one) => doubts.get(one) === undefined && !(hasQuantity && says(one, 'cycle')));
  if (!matching.isNamed('time_per_piece'))
    matching.takeOnly('processing_time', withRivalsOfZeros(matching, likeliest(matching, plain)));

  const whole = matching.holderOf('processing_time');
  const perPiece = matching.claimants('time_per_piece');
  const wantsPieces =
    whole === undefined && (matching.isOpen('processing_time') || matching.settings.columns?.processing_time === null);
  const usable = perPiece.filter(({ ranks, index }) =>
    wantsPieces
      ? matching.sample.allows(index, isAmount)
      : ranks.time_per_piece === RANK.own && hasQuantity && hasGaps(matching, whole),
  );
  matching.takeOnly('time_per_piece', withoutIdle(matching, firmest('time_per_piece', usable)));
  if (matching.headers.time_per_piece !== undefined) chooseQuantity(matching);
  else if (wantsPieces && usable.length === 0 && !matching.isNamed('time_per_piece')) reportNoLength(matching, doubts);
  else if (whole !== undefined && says(whole, 'perPiece') && quantities.length > 0) {
    const choice = { columns: { processing_time: null, time_per_piece: whole.text } };
    matching.warn(
      'unused_column',
      quantities[0],
      `${quote(whole.text)} counts once a job, not once a piece. To multiply it by ${quote(quantities[0].text)}, set`,
      [choice],
    );
  }
}

function hasGaps({ sample }: Matching, column: Candidate | undefined): boolean {
  return column !== undefined && (sample.isPartial || sample.texts(column.index).includes(''));
}

/** Why a column whose name could be a job's length is something else, if it is. */
function doubtOf(matching: Matching, candidate: Candidate): string | undefined {
  const { ranks, notation, index } = candidate;
  if ((ranks.processing_time ?? 0) <= RANK.familiar) return undefined;
  const hasRival = (): boolean =>
    matching.all.some((other) => other !== candidate && isTimed(other) && other.ranks.due_date === undefined);
  if (says(candidate, 'length') && isPhysicalLength(matching, candidate, hasRival)) return 'a physical length';
  if (says(candidate, 'measure')) return 'no time';
  // "Run" is a time beside "Setup". Alone, it may be the number of a run.
  const isOnlyVerb =
    !says(candidate, 'duration', 'time', 'timeUnit', 'length', 'plan', 'remaining') &&
    ranks.processing_time === RANK.lastResort &&
    !says(candidate, 'actual');
  if (isOnlyVerb && !matching.all.some((other) => other.ranks.setup_time !== undefined)) return 'no time';
  if (matching.sample.mostly(index, (text) => !isAmount(text)) && holdsDays(matching, candidate)) return 'a date';
  const isVague =
    !says(candidate, 'duration', 'process', 'cycle') && (notation.unit === undefined || says(candidate, 'clock'));
  if (isVague && holdsTimesOfDay(matching, candidate) && (hasRival() || readsAsClock(matching, candidate)))
    return 'a time of day';
  return ranks.processing_time === RANK.loose || matching.sample.allows(index, isAmount) ? undefined : 'text';
}

function isPhysicalLength(matching: Matching, candidate: Candidate, hasRival: () => boolean): boolean {
  const { sample, all } = matching;
  const { index, terms, notation, text } = candidate;
  if (says(candidate, 'measure') || terms.some(({ word }) => word === 'm')) return true;
  if (notation.unit !== undefined || sample.mostly(index, (cell) => /[:hs]|min/i.test(cell))) return false;
  const endsInSize = (cell: string): boolean => /(?:^|[\d ([])(?:[mck]?m|ft|yd|in\.?|["'])[)\]]?$/i.test(cell);
  const hasSizeUnitBeside =
    index + 1 < all.length && says(all[index + 1], 'unit') && sample.mostly(index + 1, endsInSize);
  return (
    endsInSize(text) ||
    sample.mostly(index, endsInSize) ||
    hasSizeUnitBeside ||
    hasDimensionsBeside(matching, candidate) ||
    hasRival()
  );
}

/** Whether the header itself shows that its column holds lengths of time. */
function isTimed(title: Candidate): boolean {
  return (
    (says(title, 'duration', 'timeUnit') || title.ranks.processing_time === RANK.composed) &&
    !says(title, 'length', 'clock', 'dimension', 'setup')
  );
}

function readsAsClock(matching: Matching, candidate: Candidate): boolean {
  const texts = matching.sample.filled(candidate.index);
  if (says(candidate, 'clock') || texts.some((text) => /[ap]\.?m\.?$/i.test(text))) return true;
  const isBesideDays = [-1, 1].some((step) => {
    const neighbour = matching.all[candidate.index + step];
    return neighbour !== undefined && holdsWholeDays(matching, neighbour);
  });
  return isBesideDays && texts.every((text) => (parseTimeOfDay(text) ?? 0) >= EARLY_MORNING);
}

/** One column if the evidence settles it, else the rivals, likeliest first. */
function likeliest(matching: Matching, candidates: readonly Candidate[]): Candidate[] {
  if (candidates.length < 2) return [...candidates];
  const best = withoutIdle(matching, firmest('processing_time', candidates));
  const [first] = best;
  if (first.ranks.processing_time === RANK.own) return best;
  const isPlan = (candidate: Candidate): boolean => says(candidate, 'plan') && !says(candidate, 'remaining', 'total');
  const plans = withoutIdle(
    matching,
    candidates.filter((one) => isPlan(one) && !holdsNothing(matching, one)),
  );
  const unplanned = best.filter((candidate) => !isPlan(candidate));
  // Beside a plan, a plain "Duration" is often the time booked so far: nothing, on an order not yet begun.
  if (plans.length > 0 && unplanned.length > 0) {
    if (unplanned.every((candidate) => isMostlyUnbooked(matching, candidate, plans[0]))) {
      const message = `${quote(unplanned[0].text)} is mostly empty or 0, so ${quote(plans[0].text)} was read as the processing time. To choose otherwise, set`;
      if (plans.length === 1)
        matching.warn('unused_column', unplanned[0], message, choicesOf('processing_time', unplanned));
      return plans;
    }
    const twins = plans.filter((plan) => sharesWord(plan, first) && !holdSame(matching, plan, first));
    if (best.length === 1 && twins.length > 0) return [...twins, first];
    if (best.length === 1 && !holdSame(matching, plans[0], first)) {
      const message = `${quote(first.text)} was read as the processing time. To use ${quote(plans[0].text)} instead, set`;
      matching.warn('unused_column', plans[0], message, choicesOf('processing_time', plans));
    }
  }
  // "Hours" beside "Machine hours": either may be meant.
  const loose =
    first.ranks.processing_time === RANK.composed
      ? candidates.filter(({ ranks }) => ranks.processing_time === RANK.loose)
      : [];
  return withoutIdle(matching, [...best, ...loose.filter((candidate) => !holdsNothing(matching, candidate))]);
}

/** A column of zeros is hardly the length, if another holds times. */
function withRivalsOfZeros(matching: Matching, best: Candidate[]): Candidate[] {
  if (best.length !== 1 || best[0].ranks.processing_time === RANK.own) return best;
  const timed = matching
    .free()
    .filter(
      (one) =>
        one !== best[0] &&
        isTimed(one) &&
        one.ranks.due_date === undefined &&
        one.ranks.release_date === undefined &&
        !says(one, 'actual', 'remaining'),
    );
  if (timed.length === 0 || !holdsNothing(matching, best[0])) return best;
  return [
    ...timed.filter((one) => matching.sample.mostly(one.index, isAmount) && !holdsNothing(matching, one)),
    ...best,
  ];
}

function isMostlyUnbooked({ sample }: Matching, candidate: Candidate, plan: Candidate): boolean {
  const planned = sample.texts(plan.index);
  const booked = sample.texts(candidate.index).filter((_, row) => !isNothing(planned[row]));
  return 2 * booked.filter(isNothing).length >= booked.length;
}

function sharesWord(one: Candidate, other: Candidate): boolean {
  return one.terms.some(
    ({ word, senses }) => !senses.includes('timeUnit') && other.terms.some((term) => term.word === word),
  );
}

function amountColumns(matching: Matching): Candidate[] {
  return matching
    .free()
    .filter(
      (candidate) =>
        !says(candidate, 'figure') &&
        matching.sample.mostly(candidate.index, isAmount) &&
        !holdsDays(matching, candidate),
    );
}

function reportNoLength(matching: Matching, doubts: Map<Candidate, string | undefined>): void {
  const unlikeliness = (one: Candidate): number => {
    if (says(one, 'setup', 'quantity', 'measure', 'dimension')) return 3;
    return isTimed(one) || says(one, 'time') ? Number(says(one, 'actual')) : 2;
  };
  const guesses = amountColumns(matching)
    .filter((one) => one.ranks.id === undefined && one.ranks.due_date === undefined && doubts.get(one) === undefined)
    .sort((one, other) => unlikeliness(one) - unlikeliness(other));
  const choices = guesses
    .slice(0, 6)
    .flatMap((one) => choicesOf(says(one, 'perPiece') ? 'time_per_piece' : 'processing_time', [one]));
  const reasons = [...doubts]
    .slice(0, 3)
    .map(([{ text }, doubt]) => (doubt === undefined ? '' : `${quote(text)} looks like ${doubt}. `));
  matching.reportMissing('processing_time', 'processing_time', choices, reasons.join(''));
}

function chooseQuantity(matching: Matching): void {
  const counts = matching
    .claimants('quantity')
    .filter(({ index, ranks }) => ranks.quantity === RANK.own || matching.sample.allows(index, isAmount));
  matching.takeOnly('quantity', withoutIdle(matching, firmest('quantity', counts)));
  const isRefused = matching.settings.columns?.quantity === null;
  if (!matching.isOpen('quantity') && !isRefused) return;
  const text = matching.headers.time_per_piece?.text ?? '';
  const guesses = amountColumns(matching).filter(
    (one) => !isTimed(one) && !says(one, 'setup') && one.ranks.id === undefined && one.ranks.due_date === undefined,
  );
  const choices = [...choicesOf('quantity', guesses), { columns: { processing_time: text, time_per_piece: null } }];
  matching.reportMissing('quantity', 'quantity', choices, `${quote(text)} is a time a piece, which needs one. `);
}

import { quote } from '../../model/diagnostics.ts';
import { isShare } from '../rows/work-done.ts';
import { roughNumber } from '../values/decimal.ts';
import { RANK } from './claims.ts';
import { holdSame, holdsNothing, withoutIdle } from './evidence.ts';
import { type Candidate, choicesOf, firmest, type Matching } from './matching.ts';
import { isAmount } from './sample.ts';
import { says } from './title.ts';

type ProgressColumn = 'remaining_time' | 'progress' | 'quantity_done';

/** Finds the columns that say how much of each job is left. Doubt leaves one unread, as earlier releases did. */
export function chooseProgress(matching: Matching): void {
  const length = matching.holderOf('processing_time') ?? matching.holderOf('time_per_piece');
  const quantity = matching.holderOf('quantity');
  // What is done must not come off twice.
  const isNet = [length, quantity].some((one) => one !== undefined && says(one, 'remaining'));
  if (length === undefined) return;
  chooseRemaining(matching, length, isNet);
  const isProgress = (one: Candidate): boolean =>
    (one.ranks.progress !== RANK.secondary || /%|percent|pct/i.test(one.text)) &&
    matching.sample.allows(one.index, isShare);
  takeIfClear(matching, 'progress', matching.claimants('progress').filter(isProgress));
  if (isNet) matching.amend('progress', { isTakenOff: true });
  else chooseQuantityDone(matching);
}

function takeIfClear(matching: Matching, column: ProgressColumn, candidates: readonly Candidate[]): void {
  const best = withoutIdle(matching, firmest(column, candidates));
  if (best.length < 2) matching.takeOnly(column, best);
  else askAboutUnread(matching, column, best);
}

function askAboutUnread(matching: Matching, column: ProgressColumn, candidates: readonly Candidate[]): void {
  const message = `Each job counts in full: ${quote(candidates[0].text)} was not read. If it is the ${column}, set`;
  const choices = [...choicesOf(column, candidates), { columns: { [column]: null } }];
  // No new warning may appear on a file that earlier releases read without one.
  const wasWarning = column === 'remaining_time' && matching.headers.processing_time !== undefined;
  matching[wasWarning ? 'warn' : 'ask']('remaining_work', candidates[0], message, choices);
}

function chooseRemaining(matching: Matching, length: Candidate, isNet: boolean): void {
  const { sample, all } = matching;
  if (isNet || !matching.isOpen('remaining_time')) return;
  const hasQuantity = all.some(({ ranks }) => ranks.quantity !== undefined);
  const mayBeLeft = (one: Candidate): boolean =>
    (one.ranks.remaining_time !== undefined ||
      (!hasQuantity && /^(?:remaining|left|rest|restante?)$/i.test(one.text))) &&
    (one.ranks.remaining_time === RANK.own || sample.mostly(one.index, isAmount));
  const guesses = matching.free().filter(mayBeLeft);
  // "Days left" may count down to the due date, and a column of zeros is one that nobody fills in.
  const isWork = (one: Candidate): boolean =>
    one.ranks.remaining_time === RANK.own ||
    (one.ranks.remaining_time !== undefined &&
      !holdsNothing(matching, one) &&
      (says(one, 'duration', 'process') || isNeverMore(matching, one, length)));
  if (guesses.some(isWork)) takeIfClear(matching, 'remaining_time', guesses.filter(isWork));
  else if (guesses.length > 0 && !holdSame(matching, length, guesses[0]))
    askAboutUnread(matching, 'remaining_time', guesses);
}

function isNeverMore({ sample }: Matching, part: Candidate, whole: Candidate): boolean {
  const wholes = sample.texts(whole.index);
  const isInSameUnit = (part.notation.unit ?? whole.notation.unit) === whole.notation.unit;
  return isInSameUnit && sample.texts(part.index).every((text, row) => !(roughNumber(text) > roughNumber(wholes[row])));
}

/** Beside a whole processing time, the quantity is read only for this. */
function chooseQuantityDone(matching: Matching): void {
  const isCount = ({ index }: Candidate): boolean => matching.sample.allows(index, isAmount);
  const counts = matching.claimants('quantity_done').filter(isCount);
  if (counts.length === 0 && matching.headers.quantity_done === undefined) return;
  const quantities = withoutIdle(matching, firmest('quantity', matching.claimants('quantity').filter(isCount)));
  if (quantities.length === 1 && !says(quantities[0], 'remaining')) matching.takeOnly('quantity', quantities);
  if (matching.headers.quantity !== undefined) takeIfClear(matching, 'quantity_done', counts);
}

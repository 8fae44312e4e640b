import { quote } from '../../model/diagnostics.ts';
import { PER_PIECE, unitOfCell } from '../values/units.ts';
import { RANK } from './claims.ts';
import { type Candidate, choicesOf, firmest, least, type Matching } from './matching.ts';
import { isAmount } from './sample.ts';
import { says } from './title.ts';

export const isUnit = (text: string): boolean => unitOfCell(text.replace(PER_PIECE, '')) !== undefined;

/** Finds a column that gives each row's unit of time. */
export function chooseUnit(matching: Matching): void {
  const length = matching.holderOf('processing_time') ?? matching.holderOf('time_per_piece');
  if (length === undefined || !matching.isOpen('processing_unit')) return;
  const found = firmest(
    'processing_unit',
    matching.free().filter((one) => isUnitOf(matching, length, one)),
  );
  matching.takeOnly(
    'processing_unit',
    least(found, ({ index }) => (index > length.index ? index : matching.all.length)),
  );
}

function isUnitOf(matching: Matching, length: Candidate, candidate: Candidate): boolean {
  const { sample, all } = matching;
  const { index, ranks, terms } = candidate;
  if (ranks.processing_unit === RANK.own) return !sample.mostly(index, isAmount);
  if (ranks.processing_unit === RANK.composed) return sample.mostly(index, isUnit);
  const follows = index === length.index + 1;
  const lacksUnit = length.notation.unit === undefined;
  if (ranks.processing_unit === undefined) {
    // Under an unknown header, S and M are sizes.
    const isUnknown = terms.every(({ senses }) => senses.length === 0);
    return (
      follows &&
      lacksUnit &&
      isUnknown &&
      holdsUnits(matching, candidate) &&
      sample.filled(index).some((text) => text.length > 1 && isUnit(text))
    );
  }
  const followsAnotherAmount = index > 0 && says(all[index - 1], 'quantity', 'setup', 'length', 'due');
  return (follows || (lacksUnit && !followsAnotherAmount)) && holdsUnits(matching, candidate);
}

/** "m" alone may be metres. */
function holdsUnits({ sample }: Matching, { index }: Candidate): boolean {
  return sample.mostly(index, isUnit) && sample.filled(index).some((text) => isUnit(text) && !/^m$/i.test(text));
}

export function warnOfUnreadUnits(matching: Matching): void {
  const unread =
    matching.isOpen('processing_unit') && matching.free().find((one) => says(one, 'unit') && holdsUnits(matching, one));
  if (!unread) return;
  const message = `${quote(unread.text)} holds units of time, but was not read. For due dates, set dueUnit. If they are the processing time's, set`;
  matching.warn('unused_column', unread, message, choicesOf('processing_unit', [unread]));
}

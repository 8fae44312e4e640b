import { quote } from '../../model/diagnostics.ts';
import { fits, type Pattern } from './claims.ts';
import { holdSame, holdsNothing } from './evidence.ts';
import { type Candidate, choicesOf, type Matching } from './matching.ts';
import { says } from './title.ts';

const STEP: Pattern = { needs: [['operation', 'sequence']], allows: ['number', 'name', 'job', 'process'] };
const REMAINING_PIECES: Pattern = { needs: [['remaining'], ['quantity']], allows: ['job'] };
const AFTERWORK: Pattern = { needs: [['afterwork'], ['duration', 'time', 'timeUnit']], allows: ['plan'] };

/** Warns of columns that show a problem other than the one solved. Returns whether rows are steps of orders. */
export function warnOfNotModelled(matching: Matching): boolean {
  const free = matching.free();
  const filled = (test: (one: Candidate) => boolean): Candidate | undefined =>
    free.find((one) => test(one) && !holdsNothing(matching, one));

  const quantity = matching.holderOf('quantity');
  const pieces = quantity && filled((one) => fits(one, REMAINING_PIECES));
  const isNet = quantity && (says(quantity, 'remaining') || matching.headers.quantity_done !== undefined);
  if (quantity && pieces && !isNet && !holdSame(matching, quantity, pieces)) {
    const message = `Each job counts with all of ${quote(quantity.text)}; ${quote(pieces.text)} was not read. To use it, set`;
    matching.warn('remaining_work', pieces, message, choicesOf('quantity', [pieces]));
  }
  const afterwork = filled((one) => fits(one, AFTERWORK));
  if (afterwork) {
    const message = `${quote(afterwork.text)} is not counted. If the machine is busy meanwhile, add it to the set-up or processing time`;
    matching.warn('unused_column', afterwork, message);
  }
  const predecessor = filled((one) => says(one, 'predecessor'));
  if (predecessor) {
    const message = `Jobs are independent here, so one may run before those in its ${quote(predecessor.text)}. A release date can hold it back`;
    matching.warn('sequence_ignored', predecessor, message);
  }

  const step = filled((one) => fits(one, STEP));
  const orders =
    step && matching.all.filter(({ ranks, index }) => index === matching.headers.id?.index || ranks.id !== undefined);
  if (!step || !orders?.some(({ index }) => matching.sample.hasRepeats(index))) return false;
  const message = `Rows look like the operations of orders, by ${quote(step.text)}. Their sequence is not modelled: each operation is a job of its own, and may run before or during an earlier one. Release dates can hold later ones back`;
  matching.warn('sequence_ignored', step, message);
  return true;
}

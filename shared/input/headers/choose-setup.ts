import { quote } from '../../model/diagnostics.ts';
import { roughNumber } from '../values/decimal.ts';
import { isUnit } from './choose-unit.ts';
import { RANK } from './claims.ts';
import { withoutIdle } from './evidence.ts';
import { type Candidate, choicesOf, firmest, type Matching } from './matching.ts';
import { isAmount } from './sample.ts';
import { says } from './title.ts';

export function chooseSetup(matching: Matching): void {
  const { sample } = matching;
  const whole = matching.holderOf('processing_time');
  // A bare "Setup" may name a family of tools instead.
  const setups = matching
    .claimants('setup_time')
    .filter(({ index, ranks }) => ranks.setup_time === RANK.own || sample.allows(index, isAmount));
  const found = withoutIdle(matching, firmest('setup_time', setups));
  if (whole !== undefined && found.length > 0 && includesSetup(matching, whole, found[0])) {
    const message = `${quote(found[0].text)} was not added, as ${quote(whole.text)} seems to include it. To add it, set`;
    matching.warn('unused_column', found[0], message, choicesOf('setup_time', found));
    return;
  }
  matching.takeOnly('setup_time', found);
  const setup = matching.holderOf('setup_time');
  if (setup === undefined) {
    warnOfPossibleSetup(matching);
    return;
  }
  const isSetupUnit = ({ ranks, index }: Candidate): boolean =>
    (ranks.setup_unit !== undefined || (ranks.processing_unit !== undefined && index === setup.index + 1)) &&
    sample.mostly(index, isUnit);
  if (matching.isOpen('setup_unit')) matching.takeOnly('setup_unit', matching.free().filter(isSetupUnit));
}

function warnOfPossibleSetup(matching: Matching): void {
  const guesses = matching
    .free()
    .filter(
      (one) =>
        says(one, 'setup') &&
        says(one, 'time', 'duration', 'timeUnit') &&
        !says(one, 'actual') &&
        matching.sample.mostly(one.index, isAmount),
    );
  if (!matching.isOpen('setup_time') || guesses.length === 0) return;
  const message = `${quote(guesses[0].text)} is not counted. To add it to each job's processing time, set`;
  matching.warn('unused_column', guesses[0], message, choicesOf('setup_time', guesses));
}

/** By its header, or because it is the set-up plus a run time, or plus pieces times their time, in every row. */
function includesSetup(matching: Matching, whole: Candidate, setup: Candidate): boolean {
  if (
    (says(whole, 'total') && !whole.terms.some(({ word }) => /^(?:run|machining|lauf)$/.test(word))) ||
    /\bin[ck]l/i.test(whole.text)
  )
    return true;
  const numbersIn = ({ index }: Candidate): number[] =>
    matching.sample.texts(index).map((text) => (text === '' ? 0 : roughNumber(text)));
  const free = matching.free();
  const [quantity] = free.filter(({ ranks }) => ranks.quantity !== undefined).map(numbersIn);
  const [totals, setups] = [whole, setup].map(numbersIn);
  return (
    setups.some((time) => time > 0) &&
    free.some((run) => {
      const isPerPiece = run.ranks.time_per_piece !== undefined && quantity !== undefined;
      if (!isPerPiece && run.ranks.processing_time === undefined && !says(run, 'process')) return false;
      return numbersIn(run).every(
        (time, row) => Math.abs(time * (isPerPiece ? quantity[row] : 1) + setups[row] - totals[row]) < 0.011,
      );
    })
  );
}

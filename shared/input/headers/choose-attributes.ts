import { quote } from '../../model/diagnostics.ts';
import { finishedTest, isFlagText } from '../rows/statuses.ts';
import { fits, RANK } from './claims.ts';
import { hasDimensionsBeside, holdsDays, isDimensionLetter, withoutIdle } from './evidence.ts';
import { type Candidate, choicesOf, firmest, least, type Matching } from './matching.ts';
import { isAmount } from './sample.ts';
import { says } from './title.ts';

const MASS = /^(?:[\d.,]+ ?)?(?:[km]?gs?|lbs?|t|oz)$/i;

/** The id changes no schedule, so a tie is settled rather than asked about. */
export function chooseId(matching: Matching): void {
  // Alone, these words as often head a remark or a category.
  const tied = firmest(
    'id',
    matching.claimants('id').filter(({ text }) => !/^(?:issue|activity|mo)$/i.test(text)),
  );
  const unfitness = (one: Candidate): number =>
    (matching.sample.hasRepeats(one.index) || matching.sample.filled(one.index).length === 0 ? 4 : 0) +
    (says(one, 'name') ? 2 : 0) +
    (says(one, 'number') ? 0 : 1);
  matching.takeOnly('id', (tied[0]?.ranks.id === RANK.loose ? tied : least(tied, unfitness)).slice(0, 1));
}

export function chooseMachine(matching: Matching): void {
  const { sample } = matching;
  const isFilled = ({ index }: Candidate): boolean => sample.isPartial || sample.filled(index).length > 0;
  const claimants = matching.claimants('machine').filter((one) => one.ranks.machine !== RANK.composed || isFilled(one));
  const tied =
    claimants.length > 0
      ? firmest('machine', claimants)
      : matching.free().filter((one) => isKindOfMachine(one) && isFilled(one));
  // A machine's number and its name say the same.
  const areAlike = tied.length > 1 && tied.every((one) => groupAlike(matching, tied[0], one));
  const found = areAlike ? least(tied, (one) => Number(says(one, 'name'))).slice(0, 1) : tied;
  if (matching.isOpen('machine')) matching.takeOnly('machine', found);
  if (!matching.isOpen('machine')) return;

  const likely = matching.free().filter((one) => isLikelyMachine(matching, one));
  if (likely.length === 1) {
    matching.takeOnly('machine', likely);
    const message = `${quote(likely[0].text)} was read as the machine, so each of its values has a schedule of its own. If all jobs share one machine, set`;
    matching.warn('assumed_column', likely[0], message, [{ columns: { machine: null } }]);
    return;
  }
  const mayBeMachine = (one: Candidate): boolean =>
    (says(one, 'machine')
      ? !says(one, 'time', 'timeUnit', 'duration', 'weight', 'rate', 'status', 'other')
      : fits(one, STATION) || one.words.includes('machines')) && new Set(sample.filled(one.index)).size > 1;
  const guesses = matching.free().filter(mayBeMachine);
  if (guesses.length === 0) return;
  const message = `All jobs share one machine: ${quote(guesses[0].text)} was not read as their machine. If it is, set`;
  matching.warn('unused_column', guesses[0], message, [
    ...choicesOf('machine', guesses),
    { columns: { machine: null } },
  ]);
}

const STATION = { needs: [['station', 'equipment']], allows: ['number', 'name', 'assigned', 'process'] } as const;

/** Equipment that is numbered or recurs, or lines that recur under names: the lines of an order are bare numbers. */
function isLikelyMachine({ sample }: Matching, candidate: Candidate): boolean {
  const { index } = candidate;
  if (!fits(candidate, STATION) || new Set(sample.filled(index)).size < 2) return false;
  if (says(candidate, 'equipment')) return says(candidate, 'number', 'name') || sample.hasRepeats(index);
  return (
    !candidate.words.some((word) => word.endsWith('s')) && sample.hasRepeats(index) && !sample.mostly(index, isAmount)
  );
}

/** Such as "CNC machine" or "Packing machine no.". */
function isKindOfMachine({ terms: [first, second, ...rest], words }: Candidate): boolean {
  return (
    first?.senses.length === 0 &&
    second?.senses.includes('machine') &&
    words.includes('machine') &&
    rest.every(({ senses }) => senses.includes('number'))
  );
}

function groupAlike({ sample }: Matching, one: Candidate, other: Candidate): boolean {
  const [ones, others] = [sample.texts(one.index), sample.texts(other.index)];
  return ones.every((text, row) => ones.indexOf(text) === others.indexOf(others[row]));
}

export function chooseWeight(matching: Matching): void {
  const { sample, all } = matching;
  const claimants = matching
    .claimants('weight')
    .filter((one) => !says(one, 'measure') && !(says(one, 'weight') && one.letter?.toLowerCase() === 't'));
  const isPhysical = (one: Candidate): boolean => {
    if (isDimensionLetter(matching, one)) return true;
    if (one.ranks.weight !== RANK.own) return false;
    const next = all[one.index + 1];
    const hasUnitBeside =
      next !== undefined && says(next, 'unit') && sample.mostly(next.index, (text) => MASS.test(text));
    const hasSizes = all.some((other) => says(other, 'dimension')) && hasDimensionsBeside(matching, one);
    return hasUnitBeside || hasSizes || sample.mostly(one.index, (text) => MASS.test(text));
  };
  const costs = claimants.filter(
    (one) =>
      !isPhysical(one) && (one.ranks.weight !== RANK.composed || sample.mostly(one.index, (text) => /\d/.test(text))),
  );
  matching.takeOnly('weight', withoutIdle(matching, firmest('weight', costs)));
  const physical = matching.isOpen('weight') ? claimants.filter(isPhysical) : [];
  if (physical.length === 0) return;
  const message = `${quote(physical[0].text)} looks like a part's size or mass, so every job has the weight 1. If it is the cost of being late, set`;
  matching.warn('unused_column', physical[0], message, [
    ...choicesOf('weight', physical),
    { columns: { weight: null } },
  ]);
}

export function chooseRequired(matching: Matching): void {
  // "Required" over dates is the day on which a job is needed.
  matching.takeOnly(
    'required',
    firmest(
      'required',
      matching.claimants('required').filter((one) => !holdsDays(matching, one)),
    ),
  );
}

export function chooseStatus(matching: Matching): void {
  const { sample, settings } = matching;
  const isFlag = (one: Candidate): boolean => {
    const cells = sample.filled(one.index);
    // Under "Completed", 0 and 1 may count pieces.
    const isCount = cells.every(isAmount) && matching.all.some(({ ranks }) => ranks.quantity !== undefined);
    return (
      one.ranks.status === RANK.secondary &&
      (one.text.includes('%') || (cells.length > 0 && cells.every(isFlagText) && !isCount))
    );
  };
  const hasFinished = (one: Candidate): boolean =>
    sample.filled(one.index).some(finishedTest(settings, { ...one, isFlag: isFlag(one) }));
  const claimants = matching.claimants('status').filter((one) => one.ranks.status !== RANK.secondary || isFlag(one));
  const telling = claimants.length > 1 ? claimants.filter(hasFinished) : [];
  const best = firmest(
    'status',
    telling.length > 0 && claimants.every(({ ranks }) => ranks.status !== RANK.own) ? telling : claimants,
  );
  matching.takeOnly('status', telling.length > 1 ? withoutIdle(matching, best) : best.slice(0, 1));
  const status = matching.holderOf('status');
  if (status !== undefined) matching.amend('status', { isFlag: isFlag(status) });
  const hasProgressAsStatus = matching.holderOf('progress')?.ranks.status !== undefined;
  if (!matching.isOpen('status') || hasProgressAsStatus || settings.skipStatuses?.length === 0) return;

  const free = matching.free();
  const unnamed = free.find(
    (one) =>
      (says(one, 'status', 'progress') || one.terms.every(({ senses }) => senses.length === 0)) && hasFinished(one),
  );
  const dated = free.find((one) => fits(one, FINISH_DATE) && holdsDays(matching, one));
  if (unnamed !== undefined) {
    const message = `${quote(unnamed.text)} calls some rows finished, but they count as jobs. If it is their status, set`;
    matching.warn('unused_column', unnamed, message, [
      ...choicesOf('status', [unnamed]),
      { columns: { status: null } },
    ]);
  } else if (dated !== undefined) {
    const message = `Rows with a date in ${quote(dated.text)} may be finished, but they count as jobs. A status column can leave them out`;
    matching.warn('unused_column', dated, message);
  }
}

const FINISH_DATE = { needs: [['finished']], allows: ['date', 'actual'] } as const;

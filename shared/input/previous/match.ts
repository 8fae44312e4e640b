import { type Diagnostics, InputError, quote } from '../../model/diagnostics.ts';
import { idOf, type JobList, machineOf } from '../../model/jobs.ts';
import { LATE_JOB, NEW_JOB, ON_TIME_JOB, type PreviousPlan } from '../../model/previous.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { withoutFormulaGuards } from '../../model/text.ts';
import { offering } from '../remedies.ts';
import type { PreviousRow, PreviousRows } from './previous-rows.ts';

type Ticks = (point: number) => number;

/** The jobs with what a previous plan did with each. Throws an InputError if that counts its time another way. */
export function withPrevious(jobs: JobList, plan: PreviousRows, settings: Settings, diagnostics: Diagnostics): JobList {
  refuseOtherTimes(jobs, plan);
  const { zone, ticksPerUnit, start: now } = jobs.timeline;
  const ticksOf: Ticks = (point) => (zone ? point : Math.round(point * ticksPerUnit));
  const matches = matchRows(jobs, plan.rows, ticksOf, diagnostics);
  const column = (pick: (match: PreviousRow) => number): Float64Array =>
    Float64Array.from(matches, (match) => (match ? ticksOf(pick(match)) : Number.NaN));

  const start = column((match) => match.start);
  const machineNumber = Uint16Array.from(matches, (match, row) => {
    const { name = '', count } = machineOf(jobs, row);
    const isSame = match?.machine === withoutFormulaGuards(name) && match.machineNumber <= count;
    return isSame && !Number.isNaN(match.start) ? match.machineNumber : 0;
  });
  const rowOf = new Map(matches.map((match, row) => [match, row]));
  const [ran, rejected] = [false, true].map((isRejected) =>
    plan.rows.flatMap((match) => (Number.isNaN(match.start) === isRejected ? (rowOf.get(match) ?? []) : [])),
  );
  const arrivals = [...matches.keys()].filter((row) => matches[row] === undefined);
  const gone = plan.rows.filter((match) => !rowOf.has(match));
  const { freeze } = jobs;
  const previous: PreviousPlan = {
    status: Uint8Array.from(matches, (match) => (match ? (match.isLate ? LATE_JOB : ON_TIME_JOB) : NEW_JOB)),
    start,
    end: column((match) => match.end),
    machineNumber,
    order: Uint32Array.from([...ran.sort((a, b) => start[a] - start[b]), ...rejected, ...arrivals]),
    frozen:
      freeze === undefined
        ? undefined
        : Uint8Array.from(start, (at, row) => +(at < now + freeze && machineNumber[row] > 0)),
    gone: { ids: gone.map(({ id }) => id), end: Float64Array.from(gone, ({ end }) => ticksOf(end)) },
  };
  const promised = settings.keepPromises && settings.lateJobs !== 'reject' ? column(promiseOf) : undefined;
  const hasPromises = promised?.some(Number.isFinite);
  const never = Number.POSITIVE_INFINITY;
  return {
    ...jobs,
    previous,
    promised: hasPromises ? promised?.map((at) => (Number.isNaN(at) ? never : at)) : undefined,
  };
}

/** A plan that kept no promises of its own still made some. */
function promiseOf({ promised, isLate, end }: PreviousRow): number {
  return Number.isNaN(promised) && isLate ? end : promised;
}

function refuseOtherTimes({ timeline: { zone, unit }, count }: JobList, plan: PreviousRows): void {
  const kindOf = (isDated: boolean, name?: string): string => (isDated ? 'dates' : (name ?? 'plain numbers'));
  const isDated = zone !== undefined;
  const hasOtherUnit = !isDated && count > 0 && unit !== undefined && (plan.unit ?? unit) !== unit;
  if (plan.isDated === undefined || (plan.isDated === isDated && !hasOtherUnit)) return;
  const message = `The previous plan has its times in ${kindOf(plan.isDated, plan.unit)}, but these jobs have theirs in ${kindOf(isDated, unit)}. Write them as before, or plan once without a previous plan`;
  throw new InputError({ code: 'bad_previous', ...offering(message, [{ replan: false }]) });
}

/** Each row's job in the previous plan. Jobs that share an id are paired where all else agrees, and then in turn. */
function matchRows(
  jobs: JobList,
  previous: readonly PreviousRow[],
  ticksOf: Ticks,
  diagnostics: Diagnostics,
): (PreviousRow | undefined)[] {
  const ids = Array.from({ length: jobs.count }, (_, row) => withoutFormulaGuards(idOf(jobs, row)));
  const matches = new Array<PreviousRow | undefined>(jobs.count).fill(undefined);
  const pair = (
    open: readonly PreviousRow[],
    keyOf: (match: PreviousRow) => string,
    keyAt: (row: number) => string,
  ): void => {
    const waiting = new Map<string, PreviousRow[]>();
    for (const match of open.toReversed()) {
      const key = keyOf(match);
      if (!waiting.get(key)?.push(match)) waiting.set(key, [match]);
    }
    for (let row = 0; row < jobs.count; row++) matches[row] ??= waiting.get(keyAt(row))?.pop();
  };

  const repeated = firstRepeat(ids) ?? firstRepeat(previous.map(({ id }) => id));
  if (repeated !== undefined) {
    const key = (id: string, machine: string, due: number, length: number): string =>
      JSON.stringify([id, machine, due, length.toPrecision(6)]);
    pair(
      previous,
      ({ id, machine, due, processing }) => key(id, machine, ticksOf(due), processing),
      (row) =>
        key(
          ids[row],
          machineOf(jobs, row).name ?? '',
          jobs.due[row],
          jobs.processing[row] / jobs.timeline.workTicksPerUnit,
        ),
    );
  }
  const taken = new Set(matches);
  pair(
    previous.filter((match) => !taken.has(match)),
    ({ id }) => id,
    (row) => ids[row],
  );
  warnOfDoubts(jobs, previous, matches, repeated, diagnostics);
  return matches;
}

function firstRepeat(ids: readonly string[]): string | undefined {
  const seen = new Set<string>();
  return ids.find((id) => seen.size === seen.add(id).size);
}

function warnOfDoubts(
  jobs: JobList,
  previous: readonly PreviousRow[],
  matches: readonly (PreviousRow | undefined)[],
  repeated: string | undefined,
  diagnostics: Diagnostics,
): void {
  if (jobs.count === 0 || previous.length === 0) return;
  if (jobs.ids === undefined || repeated !== undefined) {
    const cause =
      jobs.ids === undefined
        ? 'The jobs have no ids, so they were matched with the previous plan by their place in the list'
        : `Several jobs have the id ${quote(repeated ?? '')}, so they were matched with the previous plan by their times and their order`;
    diagnostics.warn({
      code: 'unmatched_ids',
      message: `${cause}. That may pair the wrong ones. Give each job a unique id.`,
    });
  }
  if (matches.some(Boolean)) return;
  const message = `The previous plan has none of these jobs: its ids are like ${quote(previous[0].id)}, and these like ${quote(idOf(jobs, 0))}. Every job counts as new. If that is wrong, check the id column, and that the previous plan is this file's.`;
  diagnostics.warn({ code: 'other_jobs', message, line: jobs.lines[0] });
}

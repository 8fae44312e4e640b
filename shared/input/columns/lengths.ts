import { type Diagnostics, InputError, quote } from '../../model/diagnostics.ts';
import { counted, offering } from '../remedies.ts';
import { RowList } from '../rows/row-list.ts';
import { Amounts } from '../values/amounts.ts';
import { add, fillFrom, invertRate, multiply, refuseNegative, shareOneUnit } from '../values/arithmetic.ts';
import { isAmountSetting } from '../values/durations.ts';
import { meansEmpty } from '../values/empty.ts';
import { PER_PIECE, unitCode, unitOfCell } from '../values/units.ts';
import { ValueColumn } from '../values/value-column.ts';
import type { Cells, TextCells } from './cells.ts';
import { noteCombined } from './combined.ts';
import type { TimeContext } from './times.ts';
import { readRemaining, replaceByRemaining, takeOffDone } from './work-left.ts';

const GAPS_REPORTED = 200;

/**
 * Each job's length: its own, or its pieces' time, or the default; less what is done; and then its set-up, unless it
 * is running. A remaining time replaces all that.
 */
export function readLengths(cells: Cells, context: TimeContext, isDated: boolean): Amounts {
  const { settings, markOf, running, diagnostics } = context;
  const rowUnits = cells.processing_unit && readUnits(cells.processing_unit, cells, diagnostics);
  const amountsOf = (column: ValueColumn, units: Uint8Array | undefined): Amounts => {
    const amounts = new Amounts(column, markOf(column), 'down', settings);
    if (units !== undefined) amounts.takeRowUnits(units, settings);
    refuseNegative(column, 'A processing time');
    return amounts;
  };
  const own = cells.processing_time && amountsOf(cells.processing_time, rowUnits);
  const pieces =
    cells.time_per_piece &&
    timesQuantity(
      amountsOf(cells.time_per_piece, cells.time_per_piece.header.isRate ? undefined : rowUnits),
      cells,
      context,
    );
  const runs = [own, pieces].filter((amounts) => amounts !== undefined);
  const [total] = runs;
  const remaining = readRemaining(cells, total, rowUnits, context);
  const fallback = defaultFor(remaining ? [...runs, remaining] : runs, cells, context);
  const setupUnits = cells.setup_unit
    ? readUnits(cells.setup_unit, cells, diagnostics)
    : cells.setup_time?.header.unit === undefined
      ? rowUnits
      : undefined;
  const setup = cells.setup_time && amountsOf(cells.setup_time, setupUnits);
  if (setup !== undefined && settings.unit === undefined) setup.unit ??= own?.unit;

  const parts = [...runs, fallback, setup, remaining].filter((amounts) => amounts !== undefined);
  // Beside dates, a share of a length is worked out to the second.
  if ((parts.length > 1 && !shareOneUnit(parts, settings)) || (isDated && cells.done)) {
    for (const part of parts) part.toTimed(part.bareUnit(settings), settings);
    // Seconds a piece say little of the unit that suits whole jobs, and nothing of the due dates'.
    if (own === undefined) total.unit = isDated ? (setup?.unit ?? total.unit) : undefined;
  }
  for (const part of [pieces, fallback]) if (part !== undefined && part !== total) fillFrom(total, part);
  if (cells.done) takeOffDone(total, cells.done, remaining, diagnostics);
  if (setup !== undefined && setup.column.emptyCount < cells.count) {
    for (const row of cells.running?.rows ?? []) if (running?.[row]) setup.column.values[row] = Number.NaN;
    add(total, setup);
    const inUnit = setup.column.header.unit === undefined && setup.unit !== undefined ? `, in ${setup.unit},` : '';
    const { text, index } = setup.column.header;
    // A program's jobs have no columns to turn off.
    noteCombined(
      text,
      `${quote(text)}${inUnit} is added to each job's processing time`,
      index === undefined ? undefined : { setup_time: null },
      diagnostics,
    );
  }
  if (remaining) replaceByRemaining(total, remaining, diagnostics);
  return total;
}

function readUnits(
  { title, texts }: TextCells,
  { lines, processing_time: processing }: Cells,
  diagnostics: Diagnostics,
): Uint8Array {
  const codes = new Uint8Array(texts.count);
  for (let row = 0; row < codes.length; row++) {
    const text = texts.textAt(row).trim();
    const unit = unitOfCell(processing === undefined ? text.replace(PER_PIECE, '') : text);
    if (unit !== undefined) codes[row] = unitCode(unit);
    else if (!meansEmpty(text)) {
      const message = `${quote(text)} is not a unit of time. Write one such as s, min, h or days, or leave it empty.`;
      const told =
        processing?.header.index !== undefined && PER_PIECE.test(text)
          ? offering(`${quote(text)} is a time a piece. To multiply by the quantity, set`, [
              { columns: { time_per_piece: processing.header.text } },
            ])
          : { message };
      diagnostics.error({ code: 'bad_unit', ...told, line: lines[row], column: title });
    }
  }
  noteCombined(title, `${quote(title)} gives the unit of each row's time`, undefined, diagnostics);
  return codes;
}

function timesQuantity(
  perPiece: Amounts,
  { quantity }: Cells,
  { settings, markOf, diagnostics }: TimeContext,
): Amounts {
  if (quantity === undefined) return perPiece;
  const { text, isRate, pieces = 1 } = perPiece.column.header;
  const counts = new Amounts(quantity, markOf(quantity), 'down');
  refuseNegative(quantity, 'A quantity');
  if (isRate) invertRate(perPiece, settings);
  multiply(perPiece, counts, pieces);
  const formula = `${quote(quantity.header.text)} ${isRate ? 'divided by' : 'times'} ${quote(text)}${pieces > 1 ? `, divided by ${pieces}` : ''}`;
  noteCombined(text, `The processing time is ${formula}`, undefined, diagnostics);
  return perPiece;
}

/** A column with the default in each row that has no length. Without a default, such rows are errors. */
function defaultFor(
  runs: readonly Amounts[],
  cells: Cells,
  { settings, diagnostics }: TimeContext,
): Amounts | undefined {
  const { column, unit } = runs[0];
  const sources = [cells.processing_time, cells.time_per_piece, cells.quantity].filter(
    (source) => source !== undefined,
  );
  if (sources.every(({ emptyCount }) => emptyCount === 0)) return undefined;
  const isGap = (row: number): boolean => runs.every((run) => Number.isNaN(run.column.values[row]));
  const given = settings.defaultProcessingTime;
  if (given === undefined || given === 'skip') {
    reportGaps(isGap, sources, cells, diagnostics);
    return undefined;
  }
  if (typeof given === 'string' && !isAmountSetting(given)) {
    const message = `The defaultProcessingTime setting ${quote(given)} is not a duration. Write it like 2, "90 min" or "skip".`;
    throw new InputError({ code: 'bad_settings', message });
  }
  const defaults = new ValueColumn({ text: column.header.text, unit }, diagnostics);
  defaults.lines = cells.lines;
  defaults.resize(cells.count);
  const filled = new RowList();
  for (let row = 0; row < cells.count; row++) {
    defaults.setValue(row, isGap(row) ? given : undefined);
    if (isGap(row)) filled.add(cells.lines[row], () => cells.id?.texts.textAt(row) ?? '');
  }
  if (filled.count === 0) return undefined;
  const message = `${counted(filled.count, 'job has', 'jobs have')} no processing time, so the default of ${JSON.stringify(given)} counts: ${filled}.`;
  diagnostics.warn({ code: 'no_estimate', message, line: filled.firstLine, column: column.header.text });
  return new Amounts(defaults, '.', 'down', settings);
}

function reportGaps(
  isGap: (row: number) => boolean,
  sources: readonly ValueColumn[],
  { count, lines }: Cells,
  diagnostics: Diagnostics,
): void {
  const titles = sources.map(({ header }) => header.text);
  // A cell that could not be read has no value either, and has its error already.
  const reported = new Set(
    diagnostics.errors.filter(({ column }) => titles.includes(column ?? '')).map(({ line }) => line),
  );
  const what = sources.length === 1 ? 'The processing time' : 'The time a piece or the quantity';
  const told = offering(`${what} is missing. Fill it in, or set defaultProcessingTime to a duration or to "skip"`, [
    { defaultProcessingTime: 'skip' },
    { defaultProcessingTime: '1h' },
  ]);
  for (let row = 0, gaps = 0; row < count && gaps < GAPS_REPORTED; row++) {
    if (!isGap(row) || reported.has(lines[row])) continue;
    const source = sources.findLast(({ emptyRows }) => emptyRows.includes(row)) ?? sources[0];
    source.error(row, 'missing_time', told.message, told.choices);
    gaps++;
  }
}

import type { Diagnostics } from '../model/diagnostics.ts';
import type { JobList } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { readRequired, readWeights, warnOfRepeatedIds } from './columns/attributes.ts';
import type { Cells } from './columns/cells.ts';
import { readDatedTimes } from './columns/dated-times.ts';
import { readMachineNames } from './columns/machine-names.ts';
import { readNumericTimes } from './columns/numeric-times.ts';
import { machinesNamed, releasesOn } from './machines.ts';
import type { DecimalMark } from './values/decimal.ts';
import { decimalMarks } from './values/decimal-mark.ts';
import type { ValueColumn } from './values/value-column.ts';

/** What is known of the cells besides their values. */
export interface CellContext {
  readonly settings: Settings;
  /** The default start, with dates. */
  readonly now: Date;
  readonly isDated: boolean;
  /** A CSV file's, as a hint of its decimal mark. */
  readonly separator?: string;
  /** The rows are operations of orders, so ids repeat. */
  readonly hasSteps?: boolean;
  /** What messages call these columns. */
  readonly titles: { readonly id?: string; readonly machine?: string };
}

/** Settles what the cells mean. The jobs hold only if `diagnostics` gains no error. */
export function interpretCells(
  cells: Cells,
  { settings, now, isDated, separator, titles, hasSteps }: CellContext,
  diagnostics: Diagnostics,
): JobList {
  const { count, lines, ids, due, release, latest, weight, carried } = cells;
  const numeric = [
    cells.processing,
    cells.perPiece,
    cells.quantity,
    cells.setup,
    weight,
    ...(isDated ? [] : [due, release, latest]),
  ].filter((column) => column !== undefined);
  const marks = decimalMarks(numeric, settings.decimalMark, separator);
  const markOf = (column: ValueColumn): DecimalMark => marks.get(column) ?? '.';

  const weightScale = weight ? readWeights(weight, markOf(weight)) : 1;
  const required = cells.required && readRequired(cells.required);
  const named = cells.machines && readMachineNames(cells.machines, lines, titles.machine ?? '', diagnostics);
  const times = (isDated ? readDatedTimes : readNumericTimes)(cells, { settings, now, markOf, diagnostics });
  const { timeline, maxLateness } = times;
  if (ids && !hasSteps) warnOfRepeatedIds(ids, lines, named?.ofRow, titles.id ?? '', diagnostics);
  if (due.emptyCount > 0) {
    const message = `${due.emptyCount === 1 ? '1 job has' : `${due.emptyCount} jobs have`} no due date, and so can never be late. Fill it in if there is one.`;
    due.warnOnce(due.emptyRows[0], 'no_due_date', message);
  }
  const machines = machinesNamed(named, cells, times, settings, diagnostics);
  const machineOfRow = named?.ofRow;
  return {
    count,
    timeline,
    ids,
    lines,
    processing: times.processing,
    due: emptyAsNever(due),
    latest: latest && emptyAsNever(latest),
    maxLateness,
    release: release && releasesOn({ machines, machineOfRow }, release.values),
    weight: weight?.values,
    weightScale,
    required,
    machines,
    machineOfRow,
    carried,
  };
}

function emptyAsNever({ values, emptyCount }: ValueColumn): Float64Array {
  return emptyCount > 0 ? values.map((at) => (Number.isNaN(at) ? Number.POSITIVE_INFINITY : at)) : values;
}

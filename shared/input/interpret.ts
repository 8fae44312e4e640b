import { flagsAt } from '../core/support/indices.ts';
import { columnsOfKind } from '../model/columns.ts';
import type { Diagnostics } from '../model/diagnostics.ts';
import type { JobList } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { readRequired, readWeights, warnOfRepeatedIds } from './columns/attributes.ts';
import { type Cells, type PointCells, pointsOf } from './columns/cells.ts';
import { readDatedTimes } from './columns/dated-times.ts';
import { readMachineNames } from './columns/machine-names.ts';
import { readNumericTimes } from './columns/numeric-times.ts';
import { runningJobs, withCheckedPins } from './floor.ts';
import { machinesNamed, poolSizes, releasesOn } from './machines.ts';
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
  /** Those of a previous plan's numbers. */
  readonly minDecimals?: number;
}

const AMOUNT_COLUMNS = columnsOfKind('duration', 'count', 'weight');

/** Settles what the cells mean. The jobs hold only if `diagnostics` gains no error. */
export function interpretCells(
  cells: Cells,
  { settings, now, isDated, separator, hasSteps, minDecimals }: CellContext,
  diagnostics: Diagnostics,
): JobList {
  const { count, lines, id, machine, due_date: due, weight, carried } = cells;
  const points = pointsOf(cells);
  // Messages about one line keep this order, in which the parts of the processing time lead.
  const amounts = new Set([
    cells.processing_time,
    cells.time_per_piece,
    cells.quantity,
    ...AMOUNT_COLUMNS.map(({ name }) => cells[name]),
  ]);
  const numeric = [...amounts, ...(isDated ? [] : points.map(({ column }) => column))].filter(
    (column) => column !== undefined,
  );
  const marks = decimalMarks(numeric, settings.decimalMark, separator);
  const markOf = (column: ValueColumn): DecimalMark => marks.get(column) ?? '.';

  const weightScale = weight ? readWeights(weight, markOf(weight)) : 1;
  const required = cells.required && readRequired(cells.required);
  const named = machine && readMachineNames(machine.texts, lines, machine.title, diagnostics);
  const running = cells.running && runningJobs(cells, named, poolSizes(named, settings), diagnostics);
  const context = { settings, now, markOf, running, minDecimals, diagnostics };
  const times = (isDated ? readDatedTimes : readNumericTimes)(cells, context);
  if (id && !hasSteps) warnOfRepeatedIds(id.texts, lines, named?.ofRow, id.title, diagnostics);
  if (due.emptyCount > 0) {
    const message = `${due.emptyCount === 1 ? '1 job has' : `${due.emptyCount} jobs have`} no due date, and so can never be late. Fill it in if there is one.`;
    due.warnOnce(due.emptyRows[0], 'no_due_date', message);
  }
  const machines = machinesNamed(named, cells, times, settings, diagnostics);
  const machineOfRow = named?.ofRow;
  const pointLists: { [Field in PointCells['spec']['list']]?: JobList[Field] } = {};
  for (const { spec, column } of points) {
    pointLists[spec.list] =
      spec.whenEmpty === 'never' ? emptyAsNever(column) : releasesOn({ machines, machineOfRow }, column.values);
  }
  const jobs: JobList = {
    count,
    timeline: times.timeline,
    ids: id?.texts,
    lines,
    processing: times.processing,
    ...pointLists,
    due: pointLists.due as Float64Array,
    ...times.spans,
    running,
    asap: due.asapRows?.length ? flagsAt(count, due.asapRows) : undefined,
    weight: weight?.values,
    weightScale,
    required,
    machines,
    machineOfRow,
    carried,
  };
  const pins = cells.fixed_start;
  return pins && diagnostics.errors.length === 0 ? withCheckedPins(jobs, pins.header.text, diagnostics) : jobs;
}

function emptyAsNever({ values, emptyCount, asapRows = [] }: ValueColumn): Float64Array {
  return emptyCount + asapRows.length > 0
    ? values.map((at) => (Number.isNaN(at) ? Number.POSITIVE_INFINITY : at))
    : values;
}

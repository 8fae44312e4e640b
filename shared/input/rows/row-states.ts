import type { ColumnName } from '../../model/columns.ts';
import { type Diagnostics, quote } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { counted, offering } from '../remedies.ts';
import { UnreadCells } from '../values/unread-cells.ts';
import type { ColumnTitle } from '../values/value-column.ts';
import { type Place, RowList } from './row-list.ts';
import { finishedTest, runningTest } from './statuses.ts';
import { type CellOf, shareInProgress, shareOfPieces } from './work-done.ts';

/** How far the open jobs have come. */
export interface Begun {
  /** The rows whose status says that they are on a machine. Absent if there are none. */
  readonly running?: { readonly title: string; readonly place: Place; readonly rows: readonly number[] };
  /** By row, the share of its processing time that is done, for those that have one. */
  readonly done?: ReadonlyMap<number, Done>;
}

export interface Done {
  readonly share: number;
  readonly name: 'progress' | 'quantity_done';
  readonly title: string;
}

export interface RowContext {
  readonly headers: Partial<Record<ColumnName, ColumnTitle>>;
  readonly settings: Settings;
  readonly place: Place;
  /** A CSV file's, as a hint of its decimal mark. */
  readonly separator?: string;
}

const STATES_NAMED = 8;
const REMEDIES: Record<Done['name'], string> = {
  progress: 'is not a share from 0 to 100%. Write it like 25%.',
  quantity_done: "cannot be set against the row's quantity. Write both as numbers.",
};

/** Judges rows by their status and their progress: finished, running, or partly done. */
export class RowStates {
  /** False if no column says anything of the kind. */
  readonly isTelling: boolean;
  private readonly context: RowContext;
  private readonly diagnostics: Diagnostics;
  private readonly isFinished: (text: string) => boolean;
  private readonly isRunning: (text: string) => boolean;
  private readonly keepsEveryRow: boolean;
  /** By the column that says so. */
  private readonly finished = new Map<ColumnName, { rows: RowList; states: Set<string> }>();
  private readonly unread = new Map<ColumnName, UnreadCells>();
  private readonly running: number[] = [];
  private readonly done = new Map<number, Done>();
  private judged: { status: string; done?: Done } = { status: '' };

  constructor(context: RowContext, diagnostics: Diagnostics) {
    const { headers, settings } = context;
    this.context = context;
    this.diagnostics = diagnostics;
    this.isTelling = (headers.status ?? headers.progress ?? headers.quantity_done) !== undefined;
    this.isFinished = finishedTest(settings, headers.status ?? { text: '' });
    this.isRunning = runningTest(settings);
    this.keepsEveryRow = settings.skipStatuses?.length === 0 || settings.columns?.status === null;
  }

  /** Whether the row is finished, and so to be left out. */
  leavesOut(cellOf: CellOf, line: number): boolean {
    const status = cellOf('status');
    if (this.context.headers.status && this.isFinished(status))
      return this.noteFinished('status', status, cellOf, line);
    const done = this.doneOf('progress', cellOf, line) ?? this.doneOf('quantity_done', cellOf, line);
    this.judged = { status, done };
    if (done?.share !== 1 || this.keepsEveryRow) return false;
    return this.noteFinished(done.name, done.name === 'progress' ? cellOf('progress') : undefined, cellOf, line);
  }

  /** The row that was judged last becomes this row of the jobs. One that is kept though finished counts in full. */
  keep(row: number): void {
    const { status, done } = this.judged;
    if (this.context.headers.status && this.isRunning(status)) this.running.push(row);
    if (done !== undefined && done.share > 0 && done.share < 1 && !this.context.headers[done.name]?.isTakenOff)
      this.done.set(row, done);
  }

  /** Says which rows were left out. */
  finish(): Begun {
    const { headers, place } = this.context;
    for (const [name, { rows, states }] of this.finished) {
      const column = headers[name]?.text ?? '';
      const reason = states.size > 0 ? `is ${[...states].map(quote).join(' or ')}` : 'has reached the quantity';
      const message = `${counted(rows.count, 'row is', 'rows are')} left out as finished, because ${quote(column)} ${reason}: ${rows}. To keep every row, set`;
      const told = offering(message, [{ skipStatuses: [] }]);
      this.diagnostics.warn({ code: 'finished_rows', line: rows.firstLine, column, ...told });
    }
    return {
      running: this.running.length > 0 ? { title: headers.status?.text ?? '', place, rows: this.running } : undefined,
      done: this.done.size > 0 ? this.done : undefined,
    };
  }

  private noteFinished(name: ColumnName, state: string | undefined, cellOf: CellOf, line: number): true {
    const finished = this.finished.get(name) ?? { rows: new RowList(this.context.place), states: new Set<string>() };
    this.finished.set(name, finished);
    finished.rows.add(line, () => cellOf('id'));
    if (state !== undefined && finished.states.size < STATES_NAMED) finished.states.add(state);
    return true;
  }

  private doneOf(name: Done['name'], cellOf: CellOf, line: number): Done | undefined {
    const { headers, settings, separator } = this.context;
    const header = headers[name];
    if (header === undefined) return undefined;
    const text = cellOf(name);
    const share =
      name === 'progress'
        ? shareInProgress(text, header.isPercent === true)
        : shareOfPieces(text, cellOf('quantity'), settings.decimalMark ?? (separator === ';' ? ',' : '.'));
    if (share === undefined) return undefined;
    if (!Number.isNaN(share)) return { share, name, title: header.text };
    const unread = this.unread.get(name) ?? new UnreadCells(name, header, this.diagnostics);
    this.unread.set(name, unread);
    unread.report({ code: 'bad_number', message: `${quote(text)} ${REMEDIES[name]}`, line });
    return undefined;
  }
}

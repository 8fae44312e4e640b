import type { AnyJob, FloorFields } from './job.ts';
import type { JobList } from './jobs.ts';

interface CommonSpec {
  /** What the page calls it. */
  readonly title: string;
  /** The field that `schedule` reads. A new column has none, as programs keep fields of their own on their jobs. */
  readonly field?: keyof AnyJob;
  /** Instead, the field that only `plan` reads. Releases before it only carried the column, and refused no cell of it. */
  readonly planField?: keyof FloorFields<unknown>;
  /** The column of the job list that it becomes. One that is only combined into another has none. */
  readonly list?: keyof JobList;
  /** Results write it among their fixed columns, or after those if the jobs have it, or carry its text unchanged. */
  readonly output: 'fixed' | 'optional' | 'carried';
  /** Jobs that have it may need a search, and so more memory. */
  readonly needsSearch?: true;
}

/** A point in time: a date, or a number. */
interface PointSpec extends CommonSpec {
  readonly kind: 'point';
  readonly list: keyof JobList;
  /** A day alone stands for its start or its end. Numbers round the same way: down or up. */
  readonly edge: 'start' | 'end';
  /** An empty cell is Infinity, or the start of the job's machine, to which earlier points are raised too. */
  readonly whenEmpty: 'never' | 'machineStart';
  /** The column that may give the time of day. */
  readonly timeOfDay?: 'due_time' | 'release_time';
}

/** The kinds whose cells are read as numbers. */
const VALUE_KINDS = ['duration', 'count', 'point', 'weight', 'flag'] as const;
/** The kinds whose cells are kept as text. A status or a share done is not kept at all, but judged row by row. */
const TEXT_KINDS = ['id', 'machine', 'unit', 'timeOfDay'] as const;

export type ValueKind = (typeof VALUE_KINDS)[number];
export type TextKind = (typeof TEXT_KINDS)[number];
type ColumnKind = ValueKind | TextKind | 'status' | 'share';
type ColumnSpec = PointSpec | (CommonSpec & { readonly kind: Exclude<ColumnKind, 'point'> });

/** Every column of a job file. Settings, summaries and results list them in this order, so a new one goes last. */
export const COLUMNS = {
  id: { title: 'Job', kind: 'id', field: 'id', list: 'ids', output: 'fixed' },
  processing_time: {
    title: 'Processing time',
    kind: 'duration',
    field: 'processingTime',
    list: 'processing',
    output: 'fixed',
  },
  due_date: {
    title: 'Due date',
    kind: 'point',
    edge: 'end',
    whenEmpty: 'never',
    timeOfDay: 'due_time',
    field: 'dueDate',
    list: 'due',
    output: 'fixed',
  },
  machine: { title: 'Machine', kind: 'machine', field: 'machine', list: 'machineOfRow', output: 'optional' },
  weight: { title: 'Weight', kind: 'weight', field: 'weight', list: 'weight', output: 'optional', needsSearch: true },
  required: { title: 'Required', kind: 'flag', field: 'required', list: 'required', output: 'optional' },
  release_date: {
    title: 'Release date',
    kind: 'point',
    edge: 'start',
    whenEmpty: 'machineStart',
    timeOfDay: 'release_time',
    field: 'releaseDate',
    list: 'release',
    output: 'optional',
    needsSearch: true,
  },
  latest_date: {
    title: 'Latest date',
    kind: 'point',
    edge: 'end',
    whenEmpty: 'never',
    field: 'latestDate',
    list: 'latest',
    output: 'optional',
    needsSearch: true,
  },
  setup_time: { title: 'Set-up time', kind: 'duration', field: 'setupTime', output: 'carried' },
  time_per_piece: { title: 'Time per piece', kind: 'duration', field: 'timePerPiece', output: 'carried' },
  quantity: { title: 'Quantity', kind: 'count', field: 'quantity', output: 'carried' },
  processing_unit: { title: 'Unit of the time', kind: 'unit', field: 'processingUnit', output: 'carried' },
  setup_unit: { title: 'Unit of the set-up', kind: 'unit', output: 'carried' },
  due_time: { title: 'Due time of day', kind: 'timeOfDay', field: 'dueTime', output: 'carried' },
  release_time: { title: 'Release time of day', kind: 'timeOfDay', field: 'releaseTime', output: 'carried' },
  status: { title: 'Status', kind: 'status', field: 'status', output: 'carried' },
  remaining_time: { title: 'Remaining time', kind: 'duration', planField: 'remainingTime', output: 'carried' },
  progress: { title: 'Progress', kind: 'share', planField: 'progress', output: 'carried' },
  quantity_done: { title: 'Quantity done', kind: 'share', planField: 'quantityDone', output: 'carried' },
  fixed_start: {
    title: 'Fixed start',
    kind: 'point',
    edge: 'start',
    whenEmpty: 'never',
    planField: 'fixedStart',
    list: 'fixed',
    output: 'carried',
    needsSearch: true,
  },
} as const satisfies Record<string, ColumnSpec>;

export type ColumnName = keyof typeof COLUMNS;

type WithAllKeys<Entry> = Entry & { readonly [Key in Exclude<keyof PointSpec, keyof Entry>]?: undefined };
/** Any entry of the table, with its name. A test of its `kind` or `output` narrows it to the entries that pass. */
export type JobColumn = {
  [Name in ColumnName]: { readonly name: Name } & WithAllKeys<(typeof COLUMNS)[Name]>;
}[ColumnName];

export const COLUMN_NAMES = Object.keys(COLUMNS) as ColumnName[];
export const JOB_COLUMNS = COLUMN_NAMES.map((name) => ({ name, ...COLUMNS[name] })) as readonly JobColumn[];
/** Those that follow the fixed columns of the schedule and the lateness file, if the jobs have them. */
export const OPTIONAL_COLUMNS = JOB_COLUMNS.filter((column) => column.output === 'optional');

/** Kind by kind, and within a kind in the table's order. */
export function columnsOfKind<Kind extends ColumnKind>(
  ...kinds: readonly Kind[]
): Extract<JobColumn, { kind: Kind }>[] {
  return kinds.flatMap((kind) =>
    JOB_COLUMNS.filter((column): column is Extract<JobColumn, { kind: Kind }> => column.kind === kind),
  );
}

export const VALUE_COLUMNS = columnsOfKind(...VALUE_KINDS);
export const TEXT_COLUMNS = columnsOfKind(...TEXT_KINDS);

/** The fields that `schedule` reads. */
export type JobField = NonNullable<JobColumn['field']>;
export const JOB_FIELDS: readonly JobField[] = JOB_COLUMNS.flatMap(({ field }) => field ?? []);

/** The fields that only `plan` reads. */
export type PlanField = NonNullable<JobColumn['planField']>;
export const PLAN_FIELDS: readonly PlanField[] = JOB_COLUMNS.flatMap(({ planField }) => planField ?? []);

type None<Names extends never> = Names;
/** Does not compile if the public `JobWith` has a field that no column names. */
export type FieldsWithoutColumn = None<Exclude<keyof AnyJob, JobField>>;

import { COLUMN_NAMES, COLUMNS, type ColumnName } from '../../model/columns.ts';
import { unitNamed } from '../values/units.ts';
import { FAMILIAR_NAMES, LOOSE_NAMES } from './names.ts';
import { LONGEST_TITLE, readTitle, says, type Title } from './title.ts';
import type { Sense } from './vocabulary.ts';

/** How firmly a header's words claim a column. The lower wins. */
export const RANK = { own: 0, familiar: 1, composed: 2, loose: 3, secondary: 4, lastResort: 5 } as const;

export interface ClaimingTitle extends Title {
  readonly ranks: Partial<Record<ColumnName, number>>;
}

/** A header fits if it has a sense of each group in `needs`, and no word that is neither needed nor in `allows`. */
export interface Pattern {
  readonly needs: readonly (readonly Sense[])[];
  readonly allows: readonly Sense[];
}

const AMOUNT: Sense[] = ['duration', 'time', 'timeUnit'];
const OF_WORK: Sense[] = ['process', 'machine', 'job', 'operation', 'plan', 'required'];
const POINT: Sense[] = ['date', 'time', 'clock', 'timeUnit'];
const OF_DUE: Sense[] = [...POINT, 'plan', 'job', 'customer', 'delivery', 'required', 'end', 'by', 'latest', 'process'];
const OF_RELEASE: Sense[] = [...POINT, 'plan', 'job', 'start', 'from', 'material', 'earliest', 'release'];

const PATTERNS: [ColumnName, number, Pattern][] = [
  ['id', RANK.secondary, { needs: [['job']], allows: ['number', 'name', 'process'] }],
  ['processing_time', RANK.composed, { needs: [['duration']], allows: [...AMOUNT, ...OF_WORK, 'value', 'lot'] }],
  ['processing_time', RANK.composed, { needs: [OF_WORK, [...AMOUNT, 'length']], allows: ['value', 'lot'] }],
  ['processing_time', RANK.composed, { needs: [['plan'], ['process']], allows: [] }],
  ['processing_time', RANK.secondary, { needs: [AMOUNT], allows: [...OF_WORK, 'total', 'cycle', 'value', 'lot'] }],
  [
    'processing_time',
    RANK.lastResort,
    { needs: [['remaining'], ['duration', 'process']], allows: [...AMOUNT, ...OF_WORK] },
  ],
  ['processing_time', RANK.lastResort, { needs: [['process']], allows: [] }],
  [
    'time_per_piece',
    RANK.composed,
    {
      needs: [
        ['perPiece', 'piece', 'unit', 'cycle'],
        [...AMOUNT, 'process'],
      ],
      allows: [...OF_WORK, 'rate'],
    },
  ],
  [
    'quantity',
    RANK.composed,
    { needs: [['quantity']], allows: ['job', 'plan', 'total', 'required', 'number', 'process', 'piece', 'lot'] },
  ],
  ['quantity', RANK.secondary, { needs: [['quantity'], ['remaining']], allows: ['job'] }],
  [
    'setup_time',
    RANK.composed,
    { needs: [['setup']], allows: [...AMOUNT, 'plan', 'machine', 'job', 'total', 'operation', 'lot', 'value'] },
  ],
  [
    'processing_unit',
    RANK.composed,
    { needs: [['unit'], [...AMOUNT, 'process']], allows: [...OF_WORK, 'number', 'cycle'] },
  ],
  ['processing_unit', RANK.loose, { needs: [['unit']], allows: ['number'] }],
  ['setup_unit', RANK.composed, { needs: [['unit'], ['setup']], allows: [...AMOUNT, 'number'] }],
  ['due_date', RANK.composed, { needs: [['due']], allows: OF_DUE }],
  ['due_date', RANK.secondary, { needs: [['delivery']], allows: OF_DUE }],
  ['due_date', RANK.secondary, { needs: [['required'], ['date', 'by']], allows: OF_DUE }],
  ['due_date', RANK.secondary, { needs: [['latest', 'by'], ['end']], allows: OF_DUE }],
  [
    'due_time',
    RANK.composed,
    {
      needs: [
        ['due', 'delivery', 'required'],
        ['time', 'clock'],
      ],
      allows: OF_DUE,
    },
  ],
  ['due_time', RANK.loose, { needs: [['time', 'clock']], allows: [] }],
  ['release_date', RANK.composed, { needs: [['release']], allows: OF_RELEASE }],
  ['release_date', RANK.composed, { needs: [['earliest']], allows: OF_RELEASE }],
  [
    'release_time',
    RANK.composed,
    {
      needs: [
        ['release', 'earliest'],
        ['time', 'clock'],
      ],
      allows: OF_RELEASE,
    },
  ],
  ['release_time', RANK.loose, { needs: [['time', 'clock']], allows: [] }],
  [
    'machine',
    RANK.composed,
    { needs: [['machine']], allows: ['number', 'name', 'assigned', 'plan', 'process', 'required'] },
  ],
  ['machine', RANK.secondary, { needs: [['machine'], ['actual']], allows: ['number', 'name'] }],
  ['weight', RANK.composed, { needs: [['late'], ['penalty', 'weight']], allows: ['job'] }],
  [
    'status',
    RANK.composed,
    { needs: [['status']], allows: ['job', 'operation', 'process', 'current', 'name', 'number'] },
  ],
  ['status', RANK.secondary, { needs: [['finished']], allows: ['is', 'job', 'process'] }],
  [
    'remaining_time',
    RANK.composed,
    { needs: [['remaining'], [...AMOUNT, 'process']], allows: ['plan', 'machine', 'job'] },
  ],
  ['progress', RANK.composed, { needs: [['progress']], allows: ['is', 'job', 'process', 'current', 'actual'] }],
  ['progress', RANK.secondary, { needs: [['finished']], allows: ['is', 'job', 'process'] }],
  ['quantity_done', RANK.composed, { needs: [['finished', 'produced'], ['quantity']], allows: ['job', 'actual'] }],
];

/** The columns without any vocabulary. Only their own name, or the `columns` setting, selects them. */
export const OWN_NAME_COLUMNS = COLUMN_NAMES.filter(
  (name) => !(name in FAMILIAR_NAMES || name in LOOSE_NAMES || PATTERNS.some(([column]) => column === name)),
);

const MAX_REMEMBERED = 4096;
const NO_TITLE: ClaimingTitle = { words: [], terms: [], notation: {}, ranks: {} };

const remembered = new Map<string, ClaimingTitle>();
let namedColumns: Map<string, [ColumnName, number]> | undefined;

/** A header, with the columns that its words could mean. */
export function titleOf(text: string): ClaimingTitle {
  // The search for the header offers rows of numbers and dates too.
  if (text.length > LONGEST_TITLE || !/[^ -@]/.test(text)) return NO_TITLE;
  let title = remembered.get(text);
  if (title === undefined) {
    const read = readTitle(text.trim());
    title = { ...read, ranks: ranksOf(read) };
    if (remembered.size === MAX_REMEMBERED) remembered.clear();
    remembered.set(text, title);
  }
  return title;
}

export function fits(title: Title, { needs, allows }: Pattern): boolean {
  const isExplained = (sense: Sense): boolean =>
    sense === 'filler' || sense === 'per' || allows.includes(sense) || needs.some((group) => group.includes(sense));
  return needs.every((group) => says(title, ...group)) && title.terms.every(({ senses }) => senses.some(isExplained));
}

function ranksOf(title: Title): ClaimingTitle['ranks'] {
  const ranks: ClaimingTitle['ranks'] = {};
  for (const [column, rank, pattern] of PATTERNS) {
    if (ranks[column] === undefined && fits(title, pattern)) ranks[column] = rank;
  }
  // A lone letter is a unit only in brackets, or after another word: "H" is a height.
  if (title.words.length === 1 && title.words[0].length === 1) delete ranks.processing_time;
  if (title.words.join('').length === 1 && says(title, 'measure')) return {};
  const [column, rank] = wholeName(title.words) ?? [];
  if (column === undefined) return ranks;
  if (column === 'processing_time' && says(title, 'perPiece')) ranks.time_per_piece = RANK.composed;
  else
    ranks[column] =
      says(title, 'actual', 'remaining') && column !== 'id' && column !== 'remaining_time' ? RANK.lastResort : rank;
  // "Due time" is the due date itself, unless its cells show otherwise.
  if (column === 'due_time') ranks.due_date = RANK.familiar;
  if (column === 'release_time') ranks.release_date = RANK.familiar;
  return ranks;
}

function wholeName(words: readonly string[]): [ColumnName, number] | undefined {
  namedColumns ??= new Map(
    COLUMN_NAMES.flatMap((column) => {
      const lists = [
        [column.replaceAll('_', ''), RANK.own],
        [FAMILIAR_NAMES[column] ?? '', RANK.familiar],
        [LOOSE_NAMES[column] ?? '', RANK.loose],
      ] as const;
      return lists.flatMap(([names, rank]) =>
        (names.match(/\S+/g) ?? []).map((name): [string, [ColumnName, number]] => [name, [column, rank]]),
      );
    }),
  );
  const whole = namedColumns.get(words.join(''));
  if (whole !== undefined || unitNamed(words.at(-1) ?? '') === undefined) return whole;
  const named = namedColumns.get(words.slice(0, words.at(-2) === 'in' ? -2 : -1).join(''));
  if (named?.[0] === 'due_time') return ['due_date', RANK.familiar];
  if (named?.[0] === 'release_time') return ['release_date', RANK.familiar];
  return named && (named[0] === 'processing_time' || COLUMNS[named[0]].kind === 'point') ? named : undefined;
}

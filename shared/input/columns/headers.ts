import { type Diagnostics, quote } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { type InputUnit, unitNamed } from '../values/units.ts';

export type ColumnName = keyof NonNullable<Settings['columns']>;

export interface Header {
  readonly index: number;
  readonly text: string;
  readonly unit?: InputUnit;
  /** It says `mm:ss`, so 1:30 is a minute and a half. */
  readonly clockInMinutes: boolean;
  /** It says `dd/mm` or `mm/dd`. */
  readonly dateOrder?: Settings['dateOrder'];
}

export type Headers = Partial<Record<ColumnName, Header>>;

/** Without case, accents, spaces or signs. `priority` is no weight, as 1 may mean the highest. */
const OTHER_NAMES: Record<ColumnName, string> = {
  id: `job jobid jobno jobnumber jobname order orderid orderno ordernr ordernumber task taskid taskname workorder
    workorderid workorderno workordernumber wo productionorder ticket ticketid ticketno issuekey auftrag auftragsnr
    auftragsnummer commande pedido`,
  processing_time: `p pj duration processing proctime processtime processingduration runtime worktime machinetime
    executiontime wcet estimate originalestimate estimatedtime estimatedduration effort jobduration taskduration dauer
    bearbeitungszeit duree duracion durata`,
  due_date: `d dj due deadline duetime dueby dueat dueon datedue duedatetime deliverydate promisedate promiseddate
    needby needbydate requiredby requireddate shipby termin liefertermin fallig falligkeit falligkeitsdatum echeance
    fechalimite vencimiento scadenza`,
  machine: `machineid machinename resource workcenter workcentre workstation maschine arbeitsplatz maquina`,
  weight: `w wj penalty latepenalty latecost`,
  required: `mandatory mustbeontime isrequired`,
  release_date: `r rj release releasetime releaseat ready readytime readydate readyat earlieststart availablefrom
    notbefore arrival arrivaltime`,
  latest_date: '',
};

/** Names that count only when nothing above is present, as they often stand beside it. */
const LAST_RESORTS: Partial<Record<ColumnName, string>> = {
  id: 'name key no nr number',
  processing_time: 'time length hours hrs minutes mins seconds work estimated',
};

const COLUMN_NAMES = Object.keys(OTHER_NAMES) as ColumnName[];
const REQUIRED: readonly ColumnName[] = ['processing_time', 'due_date'];
const BRACKETS = /[([{]([^)\]}]*)[)\]}]/g;

/** Name to [column, rank]; a lower rank wins. */
const MEANINGS = new Map<string, [ColumnName, number]>(
  COLUMN_NAMES.flatMap((column) =>
    [column.replace('_', ''), OTHER_NAMES[column], LAST_RESORTS[column] ?? ''].flatMap((names, rank) =>
      (names.match(/\S+/g) ?? []).map((name): [string, [ColumnName, number]] => [name, [column, rank]]),
    ),
  ),
);

function wordsOf(text: string): string[] {
  const spaced = text.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase();
  const plain = /[^ -~]/.test(spaced) ? spaced.normalize('NFKD').replace(/[\u0300-\u036f]/g, '') : spaced;
  return plain.split(/[\s!-/:-@[-`{-~\ufeff\u200b]+/).filter(Boolean);
}

function meaningOf(text: string): [ColumnName, number] | undefined {
  if (text.length > 200) return undefined;
  // "Weight (kg)" is a mass, not the cost of being late.
  if (/weight.*\b(?:k?g|lbs?|t|tons?|tonnes?|oz)\b/i.test(text)) return undefined;
  const words = wordsOf(text.replace(BRACKETS, ' '));
  const whole = MEANINGS.get(words.join(''));
  if (whole !== undefined || unitNamed(words.at(-1) ?? '') === undefined) return whole;
  const meaning = MEANINGS.get(words.slice(0, words.at(-2) === 'in' ? -2 : -1).join(''));
  return meaning && [...REQUIRED, 'release_date', 'latest_date'].includes(meaning[0]) ? meaning : undefined;
}

function headerAt(cells: readonly string[], index: number): Header {
  const text = cells[index].trim();
  const bracketed = [...text.matchAll(BRACKETS)].flatMap((match) => wordsOf(match[1]));
  const words = wordsOf(text.replace(BRACKETS, ' '));
  // A lone "d" is the due date's name, not days.
  const trailing = words.length > 1 || words[0]?.length > 1 ? words.slice(-1) : [];
  const isFormat = /[hm]:[ms]|[dm][./-][dm]/i.test(text);
  const unit = isFormat ? undefined : [...bracketed, ...trailing].map(unitNamed).find(Boolean);
  const dateOrder = /\b(?:dd|tt|jj)[./-]mm\b/i.test(text)
    ? 'dmy'
    : /(?<![./-])\bmm[./-]dd\b/i.test(text)
      ? 'mdy'
      : undefined;
  return { index, text, unit, dateOrder, clockInMinutes: /(?<![h:])\bmm?:ss/i.test(text) };
}

function candidatesFor(column: ColumnName, cells: readonly string[], chosen: Settings['columns'] = {}): number[] {
  const indices = [...cells.keys()];
  const named = (name: string): number[] => {
    const exact = indices.filter((index) => cells[index].trim() === name.trim());
    const key = wordsOf(name).join('');
    const matches = (text: string): boolean => wordsOf(text).join('') === key;
    const loose = (): number[] => indices.filter((i) => matches(cells[i]) || matches(cells[i].replace(BRACKETS, '')));
    return exact.length > 0 ? exact : loose();
  };
  if (chosen[column] !== undefined) return named(chosen[column]);

  const taken = Object.values(chosen).flatMap(named);
  const ranks = cells.map((cell, index) => {
    const meaning = taken.includes(index) ? undefined : meaningOf(cell);
    return meaning?.[0] === column ? meaning[1] : Number.POSITIVE_INFINITY;
  });
  const best = ranks.reduce((least, rank) => Math.min(least, rank), 2);
  const found = indices.filter((index) => ranks[index] === best);
  return best === 2 && column === 'id' ? found.slice(0, 1) : found;
}

/** How many of the required columns these cells name, which tells a header from a title. */
export function headerScore(cells: readonly string[], chosen: Settings['columns']): number {
  return REQUIRED.filter((column) => candidatesFor(column, cells, chosen).length > 0).length;
}

export function matchHeaders(
  cells: readonly string[],
  line: number,
  chosen: Settings['columns'],
  diagnostics: Diagnostics,
): Headers {
  const headers: Headers = {};
  const list = (texts: readonly string[]): string =>
    texts
      .slice(0, 30)
      .map((text) => quote(text.trim()))
      .join(', ');
  for (const column of COLUMN_NAMES) {
    const found = candidatesFor(column, cells, chosen);
    const remedy = `name the header in the columns setting: {"columns": {"${column}": "..."}}`;
    if (found.length === 1) headers[column] = headerAt(cells, found[0]);
    else if (found.length > 1) {
      const message = `${list(found.map((index) => cells[index]))} could each be ${column}. Rename all but one, or ${remedy}.`;
      diagnostics.error({ code: 'ambiguous_column', message, line });
    } else if (REQUIRED.includes(column) || chosen?.[column] !== undefined) {
      const wanted = chosen?.[column] === undefined ? column : `${quote(chosen[column])} (for ${column})`;
      const message = `There is no ${wanted} column among ${list(cells.filter(Boolean))}. Add or rename one, or ${remedy}.`;
      diagnostics.error({ code: 'missing_column', message, line });
    }
  }
  const timeOfDay = cells.find((cell, i) => i !== headers.due_date?.index && wordsOf(cell).join('') === 'duetime');
  if (timeOfDay !== undefined && headers.due_date !== undefined) {
    const message = `Only ${quote(headers.due_date.text)} was read as the due date. To count this column too, join the two in one.`;
    diagnostics.warn({ code: 'unused_column', message, line, column: timeOfDay.trim() });
  }
  return headers;
}

import type { DateOrder } from '../values/date-text.ts';
import { type InputUnit, unitNamed } from '../values/units.ts';
import type { Notation } from './header.ts';
import type { Sense } from './vocabulary.ts';
import { type Term, termsOf, wordsOf } from './words.ts';

/** All that one header says by itself. */
export interface Title {
  /** The words outside brackets. */
  readonly words: readonly string[];
  /** Those, and what brackets add to their meaning, as in "Duration (actual)". */
  readonly terms: readonly Term[];
  readonly notation: Notation;
  /** A lone letter in brackets or at the end, which may be a unit or a textbook's symbol. */
  readonly letter?: string;
}

export const BRACKETS = /[([{（]([^)\]}）]*)[)\]}）]/g;
export const LONGEST_TITLE = 200;

const QUALIFIERS: readonly Sense[] = ['plan', 'actual', 'remaining', 'total', 'measure', 'perPiece', 'timeUnit'];
const PIECES: readonly Sense[] = ['piece', 'quantity', 'unit', 'each'];
/** Units only at the end of a header: "Min duration", "Std time" and "Second due date" name none. */
const TRAILING_UNITS = /^(?:.|min|std|sec|second|us|ms|ns|ore|day|tag|week|month|year|shifts?|hour|heure|hora)$/;
const DATE_FORMAT =
  /(?<![a-z])(?:(?:y{2,4}|j{2,4}|a{2,4}|dd?|tt|gg|mm?)[./-]){1,2}(?:y{2,4}|j{2,4}|a{2,4}|dd?|tt|gg|mm?)(?![a-z])/i;
const COMPACT_FORMAT = /(?<![a-z])(?:(?:yy){1,2}mmdd|(?:ddmm|mmdd)(?:yy){1,2})(?![a-z])/i;
const CLOCK_FORMAT = /\b(?:hh?:)?(?:hh?:mm?|mm?:ss?)\b/i;
const MINUTES_AND_SECONDS = /(?<![:a-z])(?:mm?|min\w*)\.? ?: ?(?:ss?|se[ckg]\w*)\b|[ _]mm_?ss\b/i;
const PER_PIECE: Term = { word: 'per piece', senses: ['perPiece'] };
/** A textbook's symbol after the words, as in "Processing time p". */
const TRAILING_SYMBOL = /(?<=\w{2}[ ,]+)(?:[pdrw]_?[ij]|[pdr]|(?<=weight.+)w|(?<=job.+)[ij])$/i;
const SUBSCRIPTED = /^\s*[a-z]\s*[_,]?\s*[ij]\s*$/i;

export function says({ terms }: Pick<Title, 'terms'>, ...senses: Sense[]): boolean {
  return terms.some((term) => term.senses.some((sense) => senses.includes(sense)));
}

export function readTitle(text: string): Title {
  if (text.length > LONGEST_TITLE) return { words: [], terms: [], notation: {} };
  const brackets = [...text.matchAll(BRACKETS)].map((match) => match[1]);
  const symbol = TRAILING_SYMBOL.exec(text)?.[0];
  // A lone "d" stays, as it may be days.
  const outside = (symbol?.toLowerCase() === 'd' ? text : text.replace(TRAILING_SYMBOL, '')).replace(BRACKETS, ' ');
  const words = wordsOf(outside);
  const noted = brackets.filter((inside) => !SUBSCRIPTED.test(inside));
  const [main, ...notes] = [outside, ...noted].map(phraseOf);
  const phrases = [main, ...notes];
  const noteTerms = notes.flatMap(({ terms }) => terms);
  const isFormat = /[hm]:[ms]|[dm][./-][dm]/i.test(text) && !phrases.some(({ pieces }) => pieces !== undefined);
  const notation = {
    unit: isFormat ? undefined : unitAmong(noted.flatMap(wordsOf), words, main.terms),
    clockInMinutes: MINUTES_AND_SECONDS.test(text),
    clockInDays: /\bdd?:hh?:mm(?!:)/i.test(text),
    pieces: phrases.find(({ pieces }) => pieces !== undefined)?.pieces,
    isRate: phrases.some(({ isRate }) => isRate),
    ...dateNotationOf(text),
  };
  const terms = [...main.terms, ...noteTerms.filter((term) => says({ terms: [term] }, ...QUALIFIERS))];
  return {
    words,
    terms,
    notation,
    letter:
      brackets.map((inside) => inside.trim()).find((inside) => /^[a-z]$/i.test(inside) || SUBSCRIPTED.test(inside)) ??
      symbol,
  };
}

/** Reads "per piece", "/100 pcs" and "pcs/h" as one term each. */
function phraseOf(text: string): { terms: Term[]; pieces?: number; isRate: boolean } {
  const plain = text.replace(DATE_FORMAT, ' ').replace(COMPACT_FORMAT, ' ').replace(CLOCK_FORMAT, ' ');
  const terms = termsOf(wordsOf(plain.replace(/\bm\/c\b/i, 'machine').replaceAll('/', ' per ')));
  const is = (at: number, ...senses: Sense[]): boolean => terms[at]?.senses.some((sense) => senses.includes(sense));
  let pieces: number | undefined;
  let isRate = false;
  for (let at = 0; at < terms.length; at++) {
    if (is(at, 'each')) {
      pieces = 1;
      terms[at] = PER_PIECE;
    }
    if (!is(at, 'per')) continue;
    const count = /^[1-9]\d*$/.test(terms[at + 1]?.word ?? '') ? Number(terms[at + 1].word) : undefined;
    const noun = count === undefined ? at + 1 : at + 2;
    // As in "min/sheet" and "time per kg".
    const isTimeForThing =
      is(at - 1, 'timeUnit', 'time', 'duration') && (terms[noun]?.senses.length === 0 || is(noun, 'measure', 'cycle'));
    const hasNoun = is(noun, ...PIECES) || isTimeForThing;
    if (hasNoun || count !== undefined) {
      pieces = count ?? 1;
      terms.splice(at, noun - at + (hasNoun ? 1 : 0), PER_PIECE);
    } else if (is(at - 1, ...PIECES) && unitNamed(terms[at + 1]?.word ?? '') !== undefined) {
      isRate = true;
      terms.splice(at - 1, 3, PER_PIECE, { ...terms[at + 1], senses: ['timeUnit'] });
    }
  }
  return { terms, pieces, isRate };
}

function unitAmong(
  bracketed: readonly string[],
  words: readonly string[],
  terms: readonly Term[],
): InputUnit | undefined {
  // A lone "d" is the due date's name, not days.
  const trailing = words.length > 1 || words[0]?.length > 1 ? words.slice(-1) : [];
  const inner = terms
    .filter(({ word }, at) => !TRAILING_UNITS.test(word) || terms[at + 1]?.senses.includes('perPiece'))
    .map(({ word }) => word);
  // In "(std min)" the unit is the minute, and in "(d) [h]" the hour.
  const noted = bracketed.filter((word) => word !== 'std' && word !== 'd');
  return [...noted, ...bracketed, ...trailing, ...inner].map(unitNamed).find(Boolean);
}

function dateNotationOf(text: string): { dateOrder?: DateOrder; datePattern?: string } {
  const datePattern = COMPACT_FORMAT.exec(text)?.[0].toLowerCase();
  const format = datePattern ?? DATE_FORMAT.exec(text)?.[0].toLowerCase() ?? '';
  // "jj" is the day in French and the year in German; "tt" shows which.
  if (/^(?:y+|a+|jjjj)\W?m+\W?[dtgj]|^jj\Wmm\Wtt/.test(format)) return { dateOrder: 'ymd', datePattern };
  if (/^(?:dd|tt|jj|gg)\W?mm|^d+\Wm+\W[yja]/.test(format)) return { dateOrder: 'dmy', datePattern };
  return /^mm\W?(?:dd|tt)|^m+\Wd+\Wy/.test(format) ? { dateOrder: 'mdy', datePattern } : {};
}

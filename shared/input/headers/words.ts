import { unitNamed } from '../values/units.ts';
import { type Sense, VOCABULARY } from './vocabulary.ts';

/** A word or phrase of a header. An unknown one has no senses. */
export interface Term {
  readonly word: string;
  readonly senses: readonly Sense[];
}

const LONGEST_PHRASE = 3;
const LONGEST_COMPOUND = 40;
/** What joins the parts of a compound, as in "Auftrag-s-menge". */
const JOINTS = ['', 's', 'n', 'e', 'en'];
const SHORT_PARTS = ['id', 'nr', 'no', 'dt'];

let sensesOfWord: Map<string, Sense[]> | undefined;

/** Without case or accents. */
export function fold(text: string): string {
  const lower = text.toLowerCase();
  return /[^ -~]/.test(lower)
    ? lower
        .normalize('NFKD')
        .replace(/[\u0300-\u036f]/g, '')
        .toLowerCase()
    : lower;
}

export function wordsOf(text: string): string[] {
  return fold(text.replace(/([a-z])([A-Z])/g, '$1 $2'))
    .split(/[\s!-/:-@[-`{-~\ufeff\u200b°’]+/)
    .filter(Boolean);
}

function lookUp(word: string): readonly Sense[] | undefined {
  if (sensesOfWord === undefined) {
    sensesOfWord = new Map();
    for (const [sense, words] of Object.entries(VOCABULARY)) {
      for (const known of fold(words).split(/\s+/))
        sensesOfWord.set(known, [...(sensesOfWord.get(known) ?? []), sense as Sense]);
    }
  }
  const senses = sensesOfWord.get(word);
  // "Production week" is a date, and "Production weeks" a length.
  return unitNamed(word) === undefined || senses?.includes('date') ? senses : [...(senses ?? []), 'timeUnit'];
}

/** Joins words into known phrases, and splits compounds into known words. */
export function termsOf(words: readonly string[]): Term[] {
  const terms: Term[] = [];
  for (let at = 0; at < words.length; ) {
    let size = Math.min(LONGEST_PHRASE, words.length - at);
    while (size > 1 && lookUp(words.slice(at, at + size).join('')) === undefined) size--;
    const word = words.slice(at, at + size).join('');
    const senses = lookUp(word);
    if (senses !== undefined) terms.push({ word, senses });
    else terms.push(...((word.length <= LONGEST_COMPOUND && partsOf(word, 4)) || [{ word, senses: [] }]));
    at += size;
  }
  return terms;
}

function partsOf(compound: string, mostParts: number): Term[] | undefined {
  for (let end = compound.length; end > 0 && mostParts > 0; end--) {
    const word = compound.slice(0, end);
    // Short Latin words turn up inside longer ones by chance.
    const senses = end > 2 || word > '\u2e80' || SHORT_PARTS.includes(word) ? lookUp(word) : undefined;
    if (senses === undefined) continue;
    if (end === compound.length) return [{ word, senses }];
    for (const joint of JOINTS) {
      const rest = compound.startsWith(joint, end) && partsOf(compound.slice(end + joint.length), mostParts - 1);
      if (rest) return [{ word, senses }, ...rest];
    }
  }
  return undefined;
}

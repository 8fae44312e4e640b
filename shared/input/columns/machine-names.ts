import { type Diagnostics, InputError, quote } from '../../model/diagnostics.ts';
import { LIMITS } from '../../model/size-limits.ts';
import type { TextColumn } from '../../model/text-column.ts';
import { meansEmpty } from '../values/empty.ts';
import { findRepeats } from './repeats.ts';

/** Colour codes, tags, emphasis and control characters, as copying leaves them. */
const MARKUP = /\p{Cc}(?:\[[\d;]*m)?|<\/?\w+ ?\/?>|[*`]/gu;

export interface MachineNames {
  /** In order of first appearance. */
  readonly names: string[];
  readonly ofRow: Uint32Array;
}

/** Differences that nobody can see do not make another machine. */
export function tidyName(text: string): string {
  return text
    .normalize('NFC')
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

export function readMachineNames(
  cells: TextColumn,
  lines: Uint32Array,
  column: string,
  diagnostics: Diagnostics,
): MachineNames {
  const firstRow = new Int32Array(cells.count).fill(-1);
  findRepeats(cells, (row, first) => {
    firstRow[row] = first;
  });
  const ofRow = new Uint32Array(cells.count);
  const numbers = new Map<string, number>();
  const spellings = new Map<string, string>();
  for (let row = 0; row < cells.count; row++) {
    if (firstRow[row] >= 0) {
      ofRow[row] = ofRow[firstRow[row]];
      continue;
    }
    const tidy = tidyName(cells.textAt(row));
    const name = meansEmpty(tidy) ? '' : tidy;
    ofRow[row] = numbers.get(name) ?? numbers.size;
    if (numbers.has(name)) continue;
    numbers.set(name, numbers.size);
    const place = { line: lines[row], column };
    if (numbers.size > LIMITS.machines) {
      const message = `The file has more than ${LIMITS.machines} machines. Check the machine column, or split the file.`;
      throw new InputError({ code: 'too_many_machines', message, ...place });
    }
    const likeness = name
      .normalize('NFKD')
      .toLowerCase()
      .replace(MARKUP, '')
      .replace(/[\u0300-\u036f]|(?<!\d)[ ._-]|[ ._-](?!\d)/g, '');
    const twin = spellings.get(likeness);
    spellings.set(likeness, name);
    if (twin !== undefined) {
      const message = `${quote(name)} and ${quote(twin)} count as two machines. If they are one, spell them alike.`;
      diagnostics.warn({ code: 'similar_machines', message, ...place });
    } else if (name === '') {
      const message = 'Jobs with an empty machine count together, as one more machine. Fill it in to place them.';
      diagnostics.warn({ code: 'empty_machine', message, ...place });
    }
  }
  const names = [...numbers.keys()];
  warnOfLists(names, (machine) => lines[ofRow.indexOf(machine)], column, diagnostics);
  return { names, ofRow };
}

/** Names such as "Mill 1, Mill 2". A slash or an "or" makes a list only of names that stand alone too, or begin alike. */
function warnOfLists(
  names: readonly string[],
  lineOf: (machine: number) => number,
  column: string,
  diagnostics: Diagnostics,
): void {
  const known = new Set(names);
  const isList = (name: string): boolean => {
    if (/[,;|]/.test(name)) return true;
    const parts = name.split(/[/+&]| (?:or|and|oder|und|ou|o) /i).map((part) => part.trim());
    const stems = new Set(parts.map((part) => part.replace(/[ -]?\w$|[ -]?\d+$/, '')));
    return parts.length > 1 && (parts.some((part) => known.has(part)) || stems.size === 1);
  };
  const first = names.findIndex(isList);
  if (first < 0) return;
  const message = `${quote(names[first])} looks like a list of machines, but counts as one more machine, as does any other list: a choice among machines is not modelled. Name one machine a job. If they are identical, give them one name, and a count in the machines setting.`;
  diagnostics.warn({ code: 'machine_list', message, line: lineOf(first), column });
}

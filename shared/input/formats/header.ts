import { InputError } from '../../model/diagnostics.ts';
import { LIMITS } from '../../model/size-limits.ts';
import type { TableOptions } from './table.ts';

/** The score of a row that names both required columns. */
export const FULL_SCORE = 2;
/** Past the limit on title rows, the search goes on only to say what is wrong. */
const ROWS_SEARCHED = 10 * LIMITS.titleRows;

export interface HeaderCandidate {
  cells: string[];
  line: number;
  score: number;
  filled: number;
  /** Of a table on its side, whose header is its first column: the other columns, as rows. */
  turned?: { cells: string[]; line: number }[];
}

const isValue = (cell: string): boolean => /^\s*[+-]?\d[\d\s.,:/T-]*$/.test(cell);

/** Whether a row has a number or a date, which headers seldom have. */
export function looksLikeData(cells: readonly string[]): boolean {
  return cells.some(isValue);
}

export function isLikelier(candidate: HeaderCandidate, best: HeaderCandidate | undefined): boolean {
  if (best === undefined) return true;
  // A job on the line "D" must not pass for a header with a due date.
  const standing = ({ score, cells, filled }: HeaderCandidate): number =>
    score === FULL_SCORE
      ? 2 * FULL_SCORE + 1
      : filled < 2
        ? score / 2
        : score + (looksLikeData(cells) ? 0.75 : FULL_SCORE);
  const lead = standing(candidate) - standing(best);
  return lead === 0 ? candidate.filled > best.filled : lead > 0;
}

/** Finds the header under any title rows: the first row with both required columns, else the likeliest. */
export class HeaderSearch {
  best: HeaderCandidate | undefined;
  private rowsSeen = 0;
  private readonly firstRows: HeaderCandidate[] = [];
  private readonly options: TableOptions;
  /** A header that was found too far down. */
  private buried?: HeaderCandidate;

  constructor(options: TableOptions) {
    this.options = options;
  }

  get isOver(): boolean {
    return this.best?.score === FULL_SCORE || this.buried !== undefined || this.rowsSeen > ROWS_SEARCHED;
  }

  /** Why no header was found, if it is because of the title rows. */
  get failure(): InputError | undefined {
    if (this.buried === undefined) return undefined;
    const message = `The header is on this line, under more than ${LIMITS.titleRows} title rows. Remove the rows above it.`;
    return new InputError({ code: 'missing_column', message, line: this.buried.line });
  }

  offer(cells: string[], line: number): void {
    const filled = cells.filter((cell) => cell.trim() !== '').length;
    if (filled === 0) return;
    const isWithinLimit = this.rowsSeen++ <= LIMITS.titleRows;
    if (!isWithinLimit && looksLikeData(cells)) return;
    const candidate = { cells, line, filled, score: this.options.headerScore(cells) };
    if (!isWithinLimit) this.buried = candidate.score === FULL_SCORE ? candidate : undefined;
    else {
      this.firstRows.push(candidate);
      if (isLikelier(candidate, this.best)) this.best = candidate;
    }
  }

  /** Once every row has been offered: tries the first column as the header, as textbooks print their examples. */
  tryOnSide(): void {
    const rows = this.firstRows.filter(({ filled }) => filled > 1);
    if (this.best?.score === FULL_SCORE || this.rowsSeen > this.firstRows.length || rows.length < 2) return;
    const isFilled = (cell: string): boolean => cell.trim() !== '';
    const left = Math.min(...rows.map(({ cells }) => cells.findIndex(isFilled)));
    const labels = rows.map(({ cells }) => cells[left]);
    if (looksLikeData(labels) || this.options.headerScore(labels) < FULL_SCORE) return;
    const widthOf = ({ cells }: HeaderCandidate): number => cells.findLastIndex(isFilled) + 1;
    const width = Math.max(...rows.map(widthOf));
    // Labelled values above a wider table are its title.
    if (!rows.some((row) => widthOf(row) === width && this.options.headerScore([row.cells[left]]) > 0)) return;
    const turned = [...Array(width).keys()]
      .slice(left + 1)
      .map((column) => ({ cells: rows.map(({ cells }) => cells[column] ?? ''), line: column + 1 }));
    this.best = { cells: labels, line: rows[0].line, score: FULL_SCORE, filled: labels.length + turned.length, turned };
  }
}

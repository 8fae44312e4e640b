import { LIMITS } from '../../model/size-limits.ts';
import type { TableOptions } from './table.ts';

/** The score of a row that names both required columns. */
export const FULL_SCORE = 2;

export interface HeaderCandidate {
  cells: string[];
  line: number;
  score: number;
  filled: number;
}

export function isLikelier(candidate: HeaderCandidate, best: HeaderCandidate | undefined): boolean {
  if (best === undefined) return true;
  return candidate.score === best.score ? candidate.filled > best.filled : candidate.score > best.score;
}

/** Finds the header under any title rows: the first row with both required columns, else the likeliest. */
export class HeaderSearch {
  best: HeaderCandidate | undefined;
  private rowsSeen = 0;
  private readonly options: TableOptions;

  constructor(options: TableOptions) {
    this.options = options;
  }

  get isOver(): boolean {
    return this.best?.score === FULL_SCORE || this.rowsSeen > LIMITS.titleRows;
  }

  offer(cells: string[], line: number): void {
    const filled = cells.filter((cell) => cell.trim() !== '').length;
    if (filled === 0) return;
    this.rowsSeen++;
    const candidate = { cells, line, filled, score: this.options.headerScore(cells) };
    if (isLikelier(candidate, this.best)) this.best = candidate;
  }
}

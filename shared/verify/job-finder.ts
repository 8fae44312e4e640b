import { idOf, type JobList } from '../model/jobs.ts';
import { cellsOf, type JobCells } from './job-cells.ts';
import { asWritten } from './result-table.ts';

const REPEATED = -1;

/** Tells which job a row of a result stands for, and gives out each job once. */
export class JobFinder {
  private readonly rowOfId = new Map<string, number>();
  /** Jobs with a repeated id, by all their cells. Those that share an entry are interchangeable. */
  private readonly repeats = new Map<string, number[]>();

  constructor(jobs: JobList) {
    const addRepeat = (row: number): void => {
      const signature = signatureOf(cellsOf(jobs, row));
      const rows = this.repeats.get(signature);
      if (rows) rows.push(row);
      else this.repeats.set(signature, [row]);
    };
    for (let row = 0; row < jobs.count; row++) {
      const id = asWritten(idOf(jobs, row));
      const earlier = this.rowOfId.get(id);
      this.rowOfId.set(id, earlier === undefined ? row : REPEATED);
      if (earlier === undefined) continue;
      if (earlier !== REPEATED) addRepeat(earlier);
      addRepeat(row);
    }
  }

  /** Undefined if the input has no such job left. */
  take(cells: JobCells): number | undefined {
    const row = this.rowOfId.get(cells.id);
    if (row === REPEATED) return this.repeats.get(signatureOf(cells))?.pop();
    this.rowOfId.delete(cells.id);
    return row;
  }
}

function signatureOf({ id, processing, due, trailing }: JobCells): string {
  return JSON.stringify([id, processing, due, trailing]);
}

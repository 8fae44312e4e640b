import type { ColumnName } from '../../model/columns.ts';
import type { Diagnostics, KnownDiagnostic } from '../../model/diagnostics.ts';
import { snippet } from '../remedies.ts';

/**
 * The faults of a column that earlier releases only carried. A file that they solved must not be refused for it, so
 * the first fault is a question. A program's field has no such past, and each of its faults is an error.
 */
export class UnreadCells {
  private readonly name: ColumnName;
  private readonly header: { readonly text: string; readonly index?: number };
  private readonly diagnostics: Diagnostics;
  private hasAsked = false;

  constructor(name: ColumnName, header: UnreadCells['header'], diagnostics: Diagnostics) {
    this.name = name;
    this.header = header;
    this.diagnostics = diagnostics;
  }

  report(fault: KnownDiagnostic, outcome = 'this cell and any like it count as empty'): void {
    const { text: column, index } = this.header;
    if (index === undefined) this.diagnostics.error({ ...fault, column });
    if (index === undefined || this.hasAsked) return;
    this.hasAsked = true;
    const turnOff = { columns: { [this.name]: null } };
    this.diagnostics.ask({
      code: 'unread_cell',
      message: `${fault.message} Until then, ${outcome}. If the column is not the ${this.name}, set: ${snippet(turnOff)}.`,
      line: fault.line,
      column,
      choices: [...(fault.choices ?? []), turnOff],
    });
  }
}

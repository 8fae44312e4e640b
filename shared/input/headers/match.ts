import { COLUMN_NAMES } from '../../model/columns.ts';
import type { Diagnostics } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import type { Table } from '../formats/table.ts';
import { listOf } from '../remedies.ts';
import { chooseId, chooseMachine, chooseRequired, chooseStatus, chooseWeight } from './choose-attributes.ts';
import { chooseDue, chooseRelease, chooseTimeOfDay, warnOfUnreadRelease } from './choose-dates.ts';
import { chooseLength } from './choose-length.ts';
import { chooseProgress } from './choose-progress.ts';
import { chooseSetup } from './choose-setup.ts';
import { chooseUnit, warnOfUnreadUnits } from './choose-unit.ts';
import { OWN_NAME_COLUMNS, titleOf } from './claims.ts';
import { dropSymbols, noticeJira, rowOfUnits } from './conventions.ts';
import type { Headers } from './header.ts';
import { Matching } from './matching.ts';
import { warnOfNotModelled } from './not-modelled.ts';
import { Sample } from './sample.ts';

export interface Layout {
  readonly headers: Headers;
  /** Rows before this line belong to the header. */
  readonly firstLine: number;
  /** The rows are operations of orders, so a repeated id is no mistake. */
  readonly hasSteps: boolean;
}

/** The last layout that its header and settings decided alone, without remark. A night's files often share one. */
let lastPlain: { readonly key: string; readonly layout: Layout } | undefined;

/**
 * Decides what each column means. A header's words make claims (claims.ts), which its unit, its cells and the other
 * headers then confirm or refute (choose-*.ts). Doubt that would change the schedule is an error with choices.
 */
export function matchHeaders(table: Table, settings: Settings, diagnostics: Diagnostics): Layout {
  const units = rowOfUnits(table);
  const key = JSON.stringify([table.header, settings]);
  if (units === undefined && key === lastPlain?.key) return lastPlain.layout;
  const remarks = diagnostics.raised;
  if (units !== undefined) {
    const message = `This row was read as the units of the columns, and not as a job: ${listOf(units.cells.filter(Boolean))}.`;
    diagnostics.warn({ code: 'unit_row', message, line: units.line });
  }
  const candidates = table.header.map((cell, index) => {
    const unit = units?.cells[index];
    return { ...titleOf(unit ? `${cell} (${unit})` : cell), index, text: cell.trim() };
  });
  const firstLine = units === undefined ? 0 : units.line + 1;
  const sample = new Sample(table.rows, candidates.length, firstLine);
  const matching = new Matching(candidates, sample, settings, table.headerLine, diagnostics);

  matching.takeNamed();
  chooseLength(matching);
  chooseUnit(matching);
  chooseSetup(matching);
  warnOfUnreadUnits(matching);
  chooseDue(matching);
  chooseRelease(matching);
  for (const column of OWN_NAME_COLUMNS) matching.takeOnly(column, matching.claimants(column));
  warnOfUnreadRelease(matching);
  chooseTimeOfDay(matching, 'release_time', matching.holderOf('release_date'));
  chooseTimeOfDay(matching, 'due_time', matching.holderOf('due_date'));
  chooseId(matching);
  chooseMachine(matching);
  chooseWeight(matching);
  chooseRequired(matching);
  chooseProgress(matching);
  chooseStatus(matching);
  dropSymbols(matching);
  noticeJira(matching);
  const hasSteps = warnOfNotModelled(matching);

  const headers: Headers = {};
  for (const column of COLUMN_NAMES) if (matching.headers[column]) headers[column] = matching.headers[column];
  const layout = { headers, firstLine, hasSteps };
  if (!sample.isRead && diagnostics.raised === remarks) lastPlain = { key, layout };
  return layout;
}

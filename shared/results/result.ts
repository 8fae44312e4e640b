import { allocate as allocateAnew } from '#platform/allocate';
import type { Plan } from '../planning/plan.ts';
import { VERSION } from '../version.ts';
import { csvChunks } from './csv/csv-file.ts';
import type { Outcome } from './figures.ts';
import { RESULT_FILES } from './file-names.ts';
import { bytesOf } from './html/markup-writer.ts';
import { reportPage } from './html/page.ts';
import { type Figures, isLeftOut, type Summary } from './summary.ts';
import { changesTable } from './tables/changes.ts';
import { frontierTable, hasFrontier } from './tables/frontier.ts';
import { latenessTable } from './tables/lateness.ts';
import { scheduleTable } from './tables/schedule.ts';
import type { ResultTable } from './tables/table.ts';
import { tradeoffTable } from './tables/tradeoff.ts';

export interface ResultFile {
  readonly name: string;
  readonly contentType: string;
  /** Writes the file anew. Each chunk is a fresh buffer, unless `allocate` supplies ones of at least `size` bytes. */
  chunks(allocate?: (size: number) => Uint8Array): Iterable<Uint8Array>;
}

export interface FileResult {
  readonly summary: Summary;
  /** Everything but summary.json, whose text `formatSummary` gives. */
  readonly files: ResultFile[];
  /** Present if `memoryBytes` refused the file, or if a cap of the caller's ended its search before `timeLimit` did. */
  readonly cappedBy?: 'memory' | 'search';
}

/** What a summary says of the file and its reading. */
export type FileFacts = Pick<
  Summary,
  'warnings' | 'errors' | 'questions' | 'source' | 'settings' | 'reading' | 'columns' | 'carriedColumns'
>;

type WorkbookWriter = (summary: Summary & Figures, plan: Plan) => Iterable<Uint8Array>;
type FileKind = keyof typeof RESULT_FILES;

const XLSX_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';

/** Each of these is asked only for a plan that has it. */
const TABLES = {
  schedule: scheduleTable,
  lateness: (plan: Plan) => latenessTable(plan, { withOvertime: false }),
  frontier: frontierTable,
  changes: changesTable,
  tradeoff: tradeoffTable,
};

export function resultOf(facts: FileFacts, outcome: Outcome, plan?: Plan, workbookChunks?: WorkbookWriter): FileResult {
  const { machines, errors = facts.errors, ...figures } = outcome;
  const { schedule, lateness, frontier, changes, tradeoff, workbook, report } = RESULT_FILES;
  const available = {
    ...(plan && { schedule, lateness }),
    ...(plan && hasFrontier(plan) && { frontier }),
    ...(plan?.changes && { changes }),
    ...(plan?.tradeoff && { tradeoff }),
    ...(plan && workbookChunks && { workbook }),
    report,
  };
  const wanted = Object.entries(available).filter(([kind]) => !isLeftOut(facts, kind as FileKind));
  const files = Object.fromEntries(wanted) as Summary['files'];
  const summary: Summary = { schemaVersion: 1, ...figures, files, ...facts, errors, version: VERSION, machines };
  return { summary, files: filesOf(summary, plan, workbookChunks) };
}

/** The files that a summary names, but for the previous plan, which is a copy. */
export function filesOf(summary: Summary, plan?: Plan, workbookChunks?: WorkbookWriter): ResultFile[] {
  const kinds = (Object.keys(summary.files) as FileKind[]).filter((kind) => kind !== 'previous');
  return kinds.map((kind): ResultFile => {
    const name = RESULT_FILES[kind];
    if (kind === 'report' || plan === undefined) {
      const chunks = (allocate = allocateAnew): Uint8Array[] => [bytesOf(reportPage(summary, plan), allocate)];
      return { name, contentType: 'text/html; charset=utf-8', chunks };
    }
    if (kind === 'workbook') {
      return { name, contentType: XLSX_TYPE, chunks: () => workbookChunks?.(summary as Summary & Figures, plan) ?? [] };
    }
    const chunks = (allocate = allocateAnew): Iterable<Uint8Array> =>
      csvChunks(TABLES[kind](plan) as ResultTable, plan.jobs, allocate);
    return { name, contentType: 'text/csv; charset=utf-8', chunks };
  });
}

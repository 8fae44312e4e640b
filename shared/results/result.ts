import { allocate as allocateAnew } from '#platform/allocate';
import type { Plan } from '../planning/plan.ts';
import { VERSION } from '../version.ts';
import { csvChunks } from './csv/csv-file.ts';
import type { Outcome } from './figures.ts';
import { RESULT_FILES } from './file-names.ts';
import { bytesOf } from './html/markup-writer.ts';
import { reportPage } from './html/page.ts';
import type { Figures, Summary } from './summary.ts';
import { frontierTable } from './tables/frontier.ts';
import { latenessTable } from './tables/lateness.ts';
import { scheduleTable } from './tables/schedule.ts';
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
  'warnings' | 'errors' | 'source' | 'settings' | 'reading' | 'columns' | 'carriedColumns'
>;

type WorkbookWriter = (summary: Summary & Figures, plan: Plan) => Iterable<Uint8Array>;
type FileKind = keyof typeof RESULT_FILES;

const XLSX_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';

export function resultOf(facts: FileFacts, outcome: Outcome, plan?: Plan, workbookChunks?: WorkbookWriter): FileResult {
  const { machines, errors = facts.errors, ...figures } = outcome;
  const files: Partial<Record<FileKind, Omit<ResultFile, 'name'>>> = {
    ...(plan && csvFiles(plan)),
    ...(plan &&
      workbookChunks && {
        workbook: { contentType: XLSX_TYPE, chunks: () => workbookChunks(summary as Summary & Figures, plan) },
      }),
    report: {
      contentType: 'text/html; charset=utf-8',
      chunks: (allocate = allocateAnew) => [bytesOf(reportPage(summary, plan), allocate)],
    },
  };
  const kinds = Object.keys(files) as FileKind[];
  const names = Object.fromEntries(kinds.map((kind) => [kind, RESULT_FILES[kind]])) as Summary['files'];
  const summary: Summary = { schemaVersion: 1, ...figures, files: names, ...facts, errors, version: VERSION, machines };
  return { summary, files: kinds.map((kind) => ({ name: RESULT_FILES[kind], ...files[kind] }) as ResultFile) };
}

function csvFiles(plan: Plan): Partial<Record<FileKind, Omit<ResultFile, 'name'>>> {
  const tables = {
    schedule: scheduleTable(plan),
    lateness: latenessTable(plan, { withOvertime: false }),
    frontier: frontierTable(plan),
    tradeoff: tradeoffTable(plan),
  };
  return Object.fromEntries(
    Object.entries(tables).flatMap(([kind, table]) => {
      if (table === undefined) return [];
      const chunks: ResultFile['chunks'] = (allocate = allocateAnew) => csvChunks(table, plan.jobs, allocate);
      return [[kind, { contentType: 'text/csv; charset=utf-8', chunks }]];
    }),
  );
}

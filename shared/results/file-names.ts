export const SUMMARY_FILE = 'summary.json';

/** Every other file that a result may have, by its key in the summary's `files`. */
export const RESULT_FILES = {
  schedule: 'schedule.csv',
  lateness: 'lateness.csv',
  frontier: 'frontier.csv',
  changes: 'changes.csv',
  previous: 'previous.csv',
  tradeoff: 'tradeoff.csv',
  workbook: 'schedule.xlsx',
  report: 'report.html',
} as const;

const RUN_FILE = /^runs\/((\d+)-[0-9a-f]{12})\/[^/]+$/;

/** The pipeline keeps each attempt's files in a folder of their own. */
export function pathInRun(runId: string, name: string): string {
  return `runs/${runId}/${name}`;
}

/** The run that a path inside a result folder belongs to. Paths of job files nested under this one belong to none. */
export function runOf(path: string): { id: string; revision: number } | undefined {
  const match = RUN_FILE.exec(path);
  return match && !path.endsWith(`/${SUMMARY_FILE}`) ? { id: match[1], revision: Number(match[2]) } : undefined;
}

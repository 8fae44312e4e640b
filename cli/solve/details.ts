import { idOf } from '../../shared/model/jobs.ts';
import { SETTINGS_FILE } from '../../shared/model/keys.ts';
import type { Settings } from '../../shared/model/settings-schema.ts';
import type { Plan } from '../../shared/planning/plan.ts';
import { RESULT_FILES } from '../../shared/results/file-names.ts';
import { NEWS_TITLES, newsOf, offersOf } from '../../shared/results/news.ts';
import { hasSchedule, type Summary } from '../../shared/results/summary.ts';
import { latenessTable } from '../../shared/results/tables/lateness.ts';
import { rowsOf } from '../../shared/results/tables/table.ts';
import { adviceFor, comparisonText, fateOf, whereAllAre } from '../../shared/results/words/advice.ts';
import { changesText } from '../../shared/results/words/changes.ts';
import { number, someOf } from '../../shared/results/words/numbers.ts';
import { deadlineText, endText, spanText, startText } from '../../shared/results/words/times.ts';
import type { SolvedFile } from '../../shared/solve-file.ts';
import { flagOf } from '../flag-names.ts';
import { printLines, printOverview, printTable, problemsOf } from '../table.ts';

const JOBS_NAMED = 15;
const PROBLEMS_SHOWN = 20;
const QUESTIONS_SHOWN = 3;
const CARRIED_NAMED = 12;

/** All that a planner needs to trust one file's result: how it was read, what is late, and what to do next. */
export function printDetails({ summary, plan }: SolvedFile, now: Date): void {
  printOverview([summary]);
  if (plan && hasSchedule(summary)) printLines([proofText(summary), comparisonText(summary, plan)]);
  if (plan) printNews(summary, plan);
  printReading(summary, plan, now);
  if (plan) printLateJobs(summary, plan);
  if (plan) printOffers(summary, plan);
  printLines(problemsOf(summary, PROBLEMS_SHOWN));
  printLines(choiceLines(summary));
  if (plan && hasSchedule(summary))
    printLines(adviceFor(summary, plan, (name, value) => `${flagOf(name)}${value ? ` ${value}` : ''}`));
}

function proofText({ status, lowerBound, lateWeight, columns }: Summary): string {
  const measure = columns?.weight === undefined ? 'number of late jobs' : 'late weight';
  return status === 'feasible'
    ? `Not proved optimal: the least ${measure} is between ${lowerBound} and ${lateWeight}.`
    : '';
}

function printReading(
  { columns = {}, carriedColumns: carried = [], reading }: Summary,
  plan: Plan | undefined,
  now: Date,
): void {
  const rows = Object.entries(columns).map(([name, header]) => [header, name]);
  if (rows.length === 0) return;
  const carriedColumns = carried.filter((header) => !Object.values(columns).includes(header));
  process.stdout.write('\n');
  printTable([reading?.sheet ? `Header in ${reading.sheet}` : 'Header', 'Read as'], rows);
  const unused =
    carriedColumns.length > 0 ? `Only carried along: ${someOf(carriedColumns, String, CARRIED_NAMED)}.` : '';
  printLines([unused, ...(plan ? [startLine(plan, now), runningLine(plan)] : [])], '');
}

function startLine({ jobs: { timeline } }: Plan, now: Date): string {
  const { zone, start } = timeline;
  if (zone === undefined)
    return `Times are ${timeline.unit ?? 'plain numbers'}, and work starts at ${startText(timeline)}.`;
  const isNow = start === Math.floor(now.getTime() / 1000) * 1000;
  const others = [isNow && '--start', zone.name === 'UTC' && '--time-zone'].filter(Boolean);
  const change = others.length > 0 ? ` If not, set ${others.join(' or ')}.` : '';
  return `Work starts ${isNow ? 'now, ' : ''}${startText(timeline)}, and times are in ${zone.name}.${change}`;
}

function runningLine({ jobs }: Plan): string {
  const rows = [...(jobs.running?.keys() ?? [])].filter((row) => jobs.running?.[row]);
  return rows.length > 0 ? `Running now, and so first: ${someOf(rows, (row) => idOf(jobs, row))}.` : '';
}

function printNews({ changes }: Summary, plan: Plan): void {
  if (changes === undefined) return;
  const { jobs } = plan;
  const news = newsOf(plan);
  const shown = (point: number): string => endText(point, jobs.timeline);
  const rows = news
    .slice(0, JOBS_NAMED)
    .map(({ kind, row, was, end }) => [idOf(jobs, row), NEWS_TITLES[kind], shown(was), shown(end)]);
  printLines(changesText(changes, news, fateOf(plan)));
  printFirstRows(
    ['Job', 'Change', 'End before', 'End now'],
    rows,
    news.length,
    `${RESULT_FILES.changes} lists them all`,
  );
}

function printOffers(summary: Summary, plan: Plan): void {
  const { jobs } = plan;
  const offers = offersOf(plan);
  const rows = offers.slice(0, JOBS_NAMED).map(({ row, end }) => [idOf(jobs, row), deadlineText(end, jobs.timeline)]);
  printFirstRows(['ASAP job', 'Date to offer'], rows, offers.length, whereAllAre(summary, 'schedule'));
}

function printFirstRows(header: string[], rows: string[][], count: number, whereTheRestAre: string): void {
  if (count === 0) return;
  process.stdout.write('\n');
  printTable(header, rows);
  if (rows.length < count) printLines([`And ${number(count - rows.length)} more; ${whereTheRestAre}.`], '');
}

function printLateJobs(summary: Summary, plan: Plan): void {
  const { jobs, rejectsLateJobs } = plan;
  const { timeline, machineOfRow, machines } = jobs;
  const table = latenessTable(plan, { withOvertime: false });
  const affected = [...plan.machines.keys()].filter((index) => plan.machines[index].totals.lateJobs > 0);
  const rows = rowsOf(table.blocks(affected.slice(0, JOBS_NAMED), JOBS_NAMED)).slice(0, JOBS_NAMED);
  const header = rejectsLateJobs
    ? [fateOf(plan) === 'rejected' ? 'Rejected job' : 'Late or rejected job', 'Due', 'Could end']
    : ['Late job', 'Due', 'Planned end', 'Late by'];
  const cells = rows.map((row) => [
    idOf(jobs, row.id),
    deadlineText(row.due_date, timeline),
    deadlineText(rejectsLateJobs ? row.earliest_due_date : row.end, timeline),
    ...(rejectsLateJobs ? [] : [spanText(row.tardiness, timeline)]),
    ...(machineOfRow ? [machines[row.machine].name ?? ''] : []),
  ]);
  printFirstRows(
    machineOfRow ? [...header, 'Machine'] : header,
    cells,
    table.rowCount,
    whereAllAre(summary, 'lateness'),
  );
}

function choiceLines({ errors }: Summary): string[] {
  const open = new Map(
    errors
      .filter(({ choices }) => choices?.length)
      .toReversed()
      .map((error) => [error.code, error]),
  );
  if (open.size === 0) return [];
  const questions = [...open.values()].toReversed().slice(0, QUESTIONS_SHOWN);
  const lines = questions.flatMap(({ column, line, choices = [] }) => {
    const texts = choices.map((settings) => JSON.stringify(settings));
    const width = Math.max(...texts.map((text) => text.length));
    const place = column ?? (line ? `line ${line}` : 'the file');
    return [
      `For ${place}${choices.length > 1 ? ', one of' : ''}:`,
      ...choices.map((settings, index) => `  ${texts[index].padEnd(width)}   ${flagsFor(settings)}`),
    ];
  });
  return [
    `Settings go in a file ${SETTINGS_FILE} beside the job file, all within one pair of braces, or in flags.`,
    ...lines,
  ];
}

function flagsFor(settings: Settings): string {
  const quoted = (text: string): string => (/^[\w./:-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`);
  return Object.entries(settings)
    .map(([name, value]) => `${flagOf(name)} ${quoted(typeof value === 'string' ? value : JSON.stringify(value))}`)
    .join(' ');
}

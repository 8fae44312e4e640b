import { quote } from '../model/diagnostics.ts';
import { commitmentOf, idOf, type JobList, machineOf } from '../model/jobs.ts';
import type { Summary } from '../results/summary.ts';
import type { Findings } from './findings.ts';
import type { BestOrWhyNot, Effort } from './optimum/best.ts';
import { everyArrangement } from './optimum/every-arrangement.ts';
import { findBest } from './optimum/find-best.ts';
import { sumOver, type Workload, workloadOf } from './workload.ts';

type Conflict = NonNullable<Summary['conflict']>;

/** A summary lists no more of a larger group. */
const MAX_LISTED = 1000;

/** Checks that the named jobs are required, share a machine, and miss by as much as is said in every order. */
export function checkConflict(conflict: Conflict | undefined, jobs: JobList, effort: Effort, findings: Findings): void {
  if (conflict === undefined || conflict.ids.length === 0) {
    findings.problem('summary: the status is infeasible, but no conflict is named.');
    return;
  }
  const eligible = Array.from(jobs.lines.keys()).filter(
    (row) => jobs.required?.[row] && machineOf(jobs, row).name === conflict.machine,
  );
  const named = namedRows(conflict, eligible, jobs, findings);
  if (jobs.due.some((_, row) => commitmentOf(jobs, row) && machineOf(jobs, row).name === conflict.machine)) {
    findings.unconfirmed.push('the conflict: it depends on where the running, pinned and frozen jobs go');
    return;
  }
  const isWhole = named.length < MAX_LISTED;
  const rows = isWhole ? named : eligible;
  const missesBy = Math.round(conflict.missesBy * jobs.timeline.workTicksPerUnit);
  if (missesBy < 1) findings.problem(`summary: conflict.missesBy is ${conflict.missesBy}, which is no conflict.`);
  if (!findings.isClean) return;

  // If the group still conflicts with one tick less than that to spare, it misses by at least that.
  const work = workloadOf(jobs);
  const eased = { ...work, due: work.due.map((due) => due + missesBy - 1) };
  const { count } = machineOf(jobs, rows[0]);
  const inPool = (): BestOrWhyNot => everyArrangement(eased, rows, { count }, effort);
  const outcome = overfillsItsWindow(eased, rows, count)
    ? 'infeasible'
    : count > 1
      ? inPool()
      : findBest(eased, rows, effort);
  const claim = `that the required jobs ${isWhole ? 'named' : 'together'} miss by at least ${conflict.missesBy} in every order`;
  if (outcome === 'infeasible') findings.confirmed.push(claim);
  else if (outcome === 'too-hard') findings.unconfirmed.push(`${claim}: that would take a long search`);
  else findings.problem(`summary: it is not true ${claim}.`);
}

function namedRows({ ids, lines }: Conflict, eligible: number[], jobs: JobList, findings: Findings): number[] {
  const unmatched = new Map<string, number>();
  for (const [index, id] of ids.entries()) {
    const job = `${quote(id)} on line ${lines[index]}`;
    unmatched.set(job, (unmatched.get(job) ?? 0) + 1);
  }
  const rows: number[] = [];
  for (const row of eligible) {
    const job = `${quote(idOf(jobs, row))} on line ${jobs.lines[row]}`;
    const left = unmatched.get(job);
    if (!left) continue;
    unmatched.set(job, left - 1);
    rows.push(row);
  }
  for (const [job, left] of unmatched) {
    if (left > 0) findings.problem(`summary: the conflict names ${job}, which is no required job of that machine.`);
  }
  return rows;
}

function overfillsItsWindow(
  { processing, due, release }: Workload,
  rows: readonly number[],
  machines: number,
): boolean {
  const opens = rows.reduce((first, row) => Math.min(first, release[row]), Number.POSITIVE_INFINITY);
  const closes = rows.reduce((last, row) => Math.max(last, due[row]), Number.NEGATIVE_INFINITY);
  return opens + sumOver(rows, processing) / machines > closes;
}

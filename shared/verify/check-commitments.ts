import { quote } from '../model/diagnostics.ts';
import { commitmentOf, idOf, type JobList } from '../model/jobs.ts';
import type { Findings } from './findings.ts';
import type { MachineRun, Replay } from './replay.ts';
import type { Workload } from './workload.ts';

/** The jobs with which a machine begins: up to its last one that is running or frozen. */
export function prefixOf(jobs: JobList, rows: readonly number[]): number[] {
  const goesFirst = (row: number): boolean => (commitmentOf(jobs, row) ?? 'pinned') !== 'pinned';
  return jobs.running || jobs.previous?.frozen ? rows.slice(0, rows.findLastIndex(goesFirst) + 1) : [];
}

export function hasCommitments(jobs: JobList): boolean {
  return (jobs.running ?? jobs.fixed ?? jobs.previous?.frozen) !== undefined;
}

/** Checks that running jobs go on, that pinned ones start on time, and that frozen ones keep their machine and order. */
export function checkCommitments(replay: Replay, findings: Findings): void {
  const { jobs, work, end, machineNumber } = replay;
  const { previous } = jobs;
  const complain = (row: number, fault: string): void =>
    findings.problem(`schedule: ${quote(idOf(jobs, row))} ${fault}.`);
  const turnOf = new Map(Array.from(previous?.order ?? [], (row, turn) => [row, turn]));
  for (let row = 0; row < jobs.count; row++) {
    const kind = commitmentOf(jobs, row);
    if (kind === undefined) continue;
    if (Number.isNaN(end[row])) complain(row, `is ${kind}, but does not run`);
    else if (kind === 'frozen' && machineNumber[row] !== previous?.machineNumber[row])
      complain(row, 'is frozen, but has left its machine');
    else if (kind === 'pinned' && replay.done[row] !== work.ready[row] + work.processing[row])
      complain(row, 'has left its fixed start');
  }
  for (const { rows } of replay.machines.flatMap(({ lanes }) => lanes)) {
    let lastTurn = -1;
    for (const [position, row] of prefixOf(jobs, rows).entries()) {
      const kind = commitmentOf(jobs, row);
      const turn = kind === 'frozen' ? (turnOf.get(row) as number) : lastTurn;
      if (kind === undefined) complain(row, 'goes before a job that is running or frozen');
      else if (kind === 'running' && position > 0) complain(row, 'is running, but does not go on first');
      else if (turn < lastTurn) complain(row, 'is frozen, but has changed places');
      lastTurn = turn;
    }
  }
  if (findings.isClean) findings.confirmed.push('that every running, pinned or frozen job is in its place');
}

/**
 * What was left to choose. A pin, and a machine's prefix as a whole, is a required job without slack and without
 * weight. The other jobs of the prefix take no time.
 */
export function openWorkload(replay: Replay): Workload {
  const { jobs, work, done } = replay;
  if (!hasCommitments(jobs)) return work;
  const open = structuredClone(work);
  const settle = (row: number, start: number, end: number): void => {
    open.ready[row] = open.release[row] = start;
    open.processing[row] = end - start;
    open.due[row] = end;
    open.weight[row] = 0;
    open.required[row] = 1;
  };
  for (const run of replay.machines) {
    const firstFree = Math.min(...run.lanes.map(({ rows }) => freeAfterPrefix(replay, rows)));
    for (const row of [...run.onTime, ...run.late]) {
      if (commitmentOf(jobs, row)) settle(row, done[row] - work.processing[row], done[row]);
      else if (work.processing[row] === 0 && work.due[row] < firstFree) open.due[row] = Math.min(work.due[row], -1);
    }
    for (const prefix of run.lanes.map(({ rows }) => prefixOf(jobs, rows))) {
      for (const row of prefix) settle(row, 0, row === prefix.at(-1) ? done[row] : 0);
    }
  }
  return open;
}

/** In working time. */
export function freeAfterPrefix({ jobs, done }: Replay, rows: readonly number[]): number {
  const last = prefixOf(jobs, rows).at(-1);
  return last === undefined ? 0 : done[last];
}

/** The weight of the committed jobs that are late, which no schedule can save. */
export function settledLateWeight({ jobs, work }: Replay, { late }: MachineRun): number {
  return late.reduce((total, row) => total + (commitmentOf(jobs, row) ? work.weight[row] : 0), 0);
}

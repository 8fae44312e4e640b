import { quote } from '../model/diagnostics.ts';
import { formatAmount, formatPoint } from '../model/time.ts';
import type { Figures, Summary } from '../results/summary.ts';
import type { Findings } from './findings.ts';
import type { MachineRun, Replay } from './replay.ts';

export type Claims = Figures & Pick<Summary, 'status' | 'machines'>;

/** Checks the summary's counts and totals, for the file and for each machine. */
export function checkFigures(summary: Claims, replay: Replay, findings: Findings): void {
  checkTotals('summary: ', summary, replay.machines, replay, findings);
  const names = replay.jobs.machineOfRow ? replay.jobs.machines.map(({ name = '' }) => name) : [];
  const stated = summary.machines ?? [];
  findings.expect('summary: the number of machines', stated.length, names.length);
  if (stated.length !== names.length || names.length === 0) return;
  for (const [index, name] of names.entries()) {
    findings.expect(`summary: the name of machine ${index + 1}`, stated[index].machine, name);
    checkTotals(`summary: for machine ${quote(name)}, `, stated[index], [replay.machines[index]], replay, findings);
  }
  const { weightScale } = replay.jobs;
  const bound = stated.reduce((sum, { lowerBound }) => sum + Math.round(lowerBound * weightScale), 0);
  findings.expect('summary: lowerBound', Number(summary.lowerBound), formatAmount(bound, weightScale));
  if (summary.finishIsMinimal && !stated.every(({ finishIsMinimal }) => finishIsMinimal)) {
    findings.problem('summary: finishIsMinimal is true for the file, but not for every machine.');
  }
}

function checkTotals(where: string, stated: Claims, runs: MachineRun[], replay: Replay, findings: Findings): void {
  const { jobs, work, end } = replay;
  const { timeline } = jobs;
  const onTime = runs.flatMap((run) => run.onTime);
  const late = runs.flatMap((run) => run.late);
  const sum = (rows: number[], of: (row: number) => number): bigint =>
    rows.reduce((total, row) => total + BigInt(of(row)), 0n);
  const workOf = (rows: number[]): bigint => sum(rows, (row) => work.processing[row]);
  const [onTimeWork, lateWork] = [workOf(onTime), workOf(late)];
  const lateWeight = sum(late, (row) => work.weight[row]);
  const lateAndRun = late.filter((row) => !Number.isNaN(end[row]));
  const tardiness = sum(lateAndRun, (row) => end[row]) - sum(lateAndRun, (row) => jobs.due[row]);
  const idleAt = runs === replay.machines ? timeline.start : runs[0].machine.start;
  const finish = onTime.reduce(
    (last, row) => Math.max(last, end[row]),
    onTime.length > 0 ? Number.NEGATIVE_INFINITY : idleAt,
  );
  const worst = onTime
    .concat(lateAndRun)
    .reduce((most, row) => Math.max(most, end[row] - jobs.due[row]), Number.NEGATIVE_INFINITY);

  const expect = (name: string, value: unknown, expected: string | number): void =>
    findings.expect(where + name, value, expected);
  const times = stated.totalProcessingTime;
  expect('jobs', stated.jobs, onTime.length + late.length);
  expect('onTimeJobs', stated.onTimeJobs, onTime.length);
  expect('lateJobs', stated.lateJobs, late.length);
  expect('lateWeight', stated.lateWeight, formatAmount(lateWeight, jobs.weightScale));
  expect('totalProcessingTime.onTime', times?.onTime, formatAmount(onTimeWork, timeline.workTicksPerUnit));
  expect('totalProcessingTime.late', times?.late, formatAmount(lateWork, timeline.workTicksPerUnit));
  expect('totalProcessingTime.all', times?.all, formatAmount(onTimeWork + lateWork, timeline.workTicksPerUnit));
  expect('onTimeFinish', stated.onTimeFinish, formatPoint(finish, timeline));
  expect('maxLateness', stated.maxLateness, formatAmount(Number.isFinite(worst) ? worst : 0, timeline.ticksPerUnit));
  expect('totalTardiness', stated.totalTardiness, formatAmount(tardiness, timeline.ticksPerUnit));

  const gap = stated.lateWeight - stated.lowerBound;
  if (gap >= 0) expect('status', stated.status, gap === 0 ? 'optimal' : 'feasible');
  else findings.problem(`${where}lowerBound is ${stated.lowerBound}, but should be at most lateWeight.`);
}

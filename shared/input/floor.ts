// What the floor has settled already: the jobs that are running, and those that are pinned to a start.

import type { DiagnosticCode } from '../model/codes.ts';
import { type Diagnostics, quote } from '../model/diagnostics.ts';
import { idOf, isPinned, type JobList, machineOf } from '../model/jobs.ts';
import { formatPoint } from '../model/time.ts';
import type { Cells } from './columns/cells.ts';
import type { MachineNames } from './columns/machine-names.ts';
import { counted, offering } from './remedies.ts';
import { RowList } from './rows/row-list.ts';

/** A job that holds a machine for a known stretch of working time. */
interface Hold {
  readonly row: number;
  readonly start: number;
  readonly end: number;
}

/**
 * Flags the running jobs. A status such as "In progress" may only mean that an order has been begun, which shows when
 * more have it than there are machines. None of those counts as running.
 */
export function runningJobs(
  { running, count, lines, id }: Cells,
  named: MachineNames | undefined,
  poolSizes: readonly number[],
  diagnostics: Diagnostics,
): Uint8Array | undefined {
  if (running === undefined) return undefined;
  const flags = new Uint8Array(count);
  const byMachine = poolSizes.map((): number[] => []);
  for (const row of running.rows) byMachine[named?.ofRow[row] ?? 0].push(row);
  const crowded = new RowList(running.place);
  const machines: number[] = [];
  for (const [machine, rows] of byMachine.entries()) {
    if (rows.length > poolSizes[machine]) machines.push(machine);
    for (const row of rows) {
      if (rows.length <= poolSizes[machine]) flags[row] = 1;
      else crowded.add(lines[row], () => id?.texts.textAt(row) ?? '');
    }
  }
  if (machines.length > 0) {
    const others = machines.length > 1 ? ` and ${counted(machines.length - 1, 'other', 'others')}` : '';
    const where = named ? ` on ${quote(named.names[machines[0]])}${others}` : '';
    const message = `More jobs are running${where} than there are machines, so none of them was moved up: ${crowded}. Give only the jobs that are on a machine now a status of their own, and name it in runningStatuses. If ${quote(running.title)} does not tell, set`;
    const told = offering(message, [{ runningStatuses: [] }]);
    diagnostics.ask({ code: 'many_running', line: crowded.firstLine, column: running.title, ...told });
  }
  return flags.includes(1) ? flags : undefined;
}

/** The jobs without the pins of those that are running, which have been met. Every other pin must be possible. */
export function withCheckedPins(given: JobList, column: string, diagnostics: Diagnostics): JobList {
  const fixed = given.fixed?.map((point, row) => (given.running?.[row] ? Number.POSITIVE_INFINITY : point));
  if (!fixed?.some(Number.isFinite)) return { ...given, fixed: undefined };
  const jobs = { ...given, fixed };
  const refuse = (code: DiagnosticCode, row: number, message: string): void =>
    diagnostics.error({ code, message, line: jobs.lines[row], column });

  const holds = jobs.machines.map((): Hold[] => []);
  for (let row = 0; row < jobs.count; row++) {
    if (!isPinned(jobs, row) && !jobs.running?.[row]) continue;
    const fault = isPinned(jobs, row) ? faultOfPin(jobs, row, fixed[row]) : undefined;
    const start = isPinned(jobs, row) ? machineOf(jobs, row).calendar.workAt(fixed[row]) : 0;
    if (fault === undefined)
      holds[jobs.machineOfRow?.[row] ?? 0].push({ row, start, end: start + jobs.processing[row] });
    else
      refuse(
        'bad_pin',
        row,
        `${quote(idOf(jobs, row))} is pinned to ${formatPoint(fixed[row], jobs.timeline)}, ${fault}`,
      );
  }
  for (const [machine, { count }] of jobs.machines.entries()) {
    const isPin = ({ row }: Hold): number => +isPinned(jobs, row);
    let active: Hold[] = [];
    for (const hold of holds[machine].sort((a, b) => isPin(a) - isPin(b) || a.start - b.start || a.end - b.end)) {
      active = active.filter(({ end }) => end > hold.start);
      if (active.length < count) active.push(hold);
      else refuse('colliding_pins', hold.row, collisionText(jobs, hold.row, fixed[hold.row], active));
    }
  }
  return jobs;
}

function faultOfPin(jobs: JobList, row: number, pin: number): string | undefined {
  const { start, calendar } = machineOf(jobs, row);
  const shown = (point: number): string => formatPoint(point, jobs.timeline);
  const opens = calendar.startOf(calendar.workAt(pin));
  if (pin < start) {
    return `before the start, ${shown(start)}. Move the pin or clear it, or give the job a running status if it has begun.`;
  }
  if (jobs.release && pin < jobs.release[row]) {
    return `before its release date, ${shown(jobs.release[row])}. Move one of the two.`;
  }
  if (opens === pin) return undefined;
  return `when its machine is closed. Pin it to ${shown(opens)}, when that opens again, or add the time to the open setting.`;
}

function collisionText(jobs: JobList, row: number, pin: number, holds: readonly Hold[]): string {
  const { calendar, count } = machineOf(jobs, row);
  const others = new RowList();
  for (const hold of holds) others.add(jobs.lines[hold.row], () => idOf(jobs, hold.row));
  const freeAt = formatPoint(calendar.startOf(Math.min(...holds.map(({ end }) => end))), jobs.timeline);
  const taken = count > 1 ? `all ${count} machines are` : 'its machine is';
  return `${quote(idOf(jobs, row))} is pinned to ${formatPoint(pin, jobs.timeline)}, when ${taken} taken by ${others}. Pin it to ${freeAt} or later, or move or clear another pin.`;
}

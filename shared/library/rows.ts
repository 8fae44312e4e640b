// The result tables as objects for a program, with the caller's own jobs in them.
import type { AnyJob } from '../model/job.ts';
import { hasPools } from '../model/jobs.ts';
import type { Timeline } from '../model/time.ts';
import { LATE_REASONS, type Plan } from '../planning/plan.ts';
import { frontierTable } from '../results/tables/frontier.ts';
import { latenessTable } from '../results/tables/lateness.ts';
import { JOB_STATUSES, scheduleTable } from '../results/tables/schedule.ts';
import type { Cells, ResultTable } from '../results/tables/table.ts';
import { PROOF_STATUSES, tradeoffTable } from '../results/tables/tradeoff.ts';
import type { Scheduled } from './scheduled.ts';

type Rows<J extends AnyJob> = Pick<Scheduled<J, number | Date>, 'schedule' | 'late' | 'frontier' | 'tradeoff'>;

export function rowsFor<J extends AnyJob>(plan: Plan, jobAt: (row: number) => J): Rows<J> {
  const { timeline, weightScale, machines, machineOfRow } = plan.jobs;
  const { ticksPerUnit, workTicksPerUnit } = timeline;
  const isPooled = hasPools(plan.jobs);
  const frontier = frontierTable(plan);
  const tradeoff = tradeoffTable(plan);
  return {
    schedule: mapRows(scheduleTable(plan), (cells, at) => {
      const row = {
        job: jobAt(cells.id[at]),
        start: pointOf(cells.start[at], timeline),
        end: pointOf(cells.end[at], timeline),
        status: JOB_STATUSES[cells.status[at]],
      };
      return isPooled ? { ...row, machineNumber: cells.machine_number[at] } : row;
    }),
    late: mapRows(latenessTable(plan), (cells, at) => ({
      job: jobAt(cells.id[at]),
      reason: LATE_REASONS[cells.reason[at]],
      earliestDueDate: pointOf(cells.earliest_due_date[at], timeline),
      end: Number.isNaN(cells.end[at]) ? undefined : pointOf(cells.end[at], timeline),
      overtime: Number.isNaN(cells.overtime[at]) ? undefined : cells.overtime[at] / workTicksPerUnit,
    })),
    ...(frontier && {
      frontier: mapRows(frontier, (cells, at) => ({
        job: jobAt(cells.added_id[at]),
        totalProcessingTime: inUnits(cells.total_processing_time[at], workTicksPerUnit),
      })),
    }),
    ...(tradeoff && {
      tradeoff: mapRows(tradeoff, (cells, at) => ({
        ...(machineOfRow && { machine: machines[cells.machine[at]].name }),
        maxLateness: cells.max_lateness[at] / ticksPerUnit,
        lateJobs: cells.late_jobs[at],
        lateWeight: cells.late_weight[at] / weightScale,
        totalTardiness: cells.total_tardiness[at] / ticksPerUnit,
        status: PROOF_STATUSES[cells.status[at]],
      })),
    }),
  };
}

export function mapRows<Name extends string, Row>(
  table: ResultTable<Name>,
  rowAt: (cells: Cells<Name>, at: number) => Row,
): Row[] {
  const rows = new Array<Row>(table.rowCount);
  let filled = 0;
  for (const { count, cells } of table.blocks()) for (let at = 0; at < count; at++) rows[filled++] = rowAt(cells, at);
  return rows;
}

/** A small integer is given as one, which an object holds without a box of its own. */
function inUnits(ticks: number, ticksPerUnit: number): number {
  return ticksPerUnit === 1 && (ticks | 0) === ticks ? ticks | 0 : ticks / ticksPerUnit;
}

export function pointOf(ticks: number, { zone, ticksPerUnit }: Timeline): number | Date {
  return zone === undefined ? inUnits(ticks, ticksPerUnit) : new Date(ticks);
}

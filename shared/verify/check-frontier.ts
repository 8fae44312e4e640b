import { quote } from '../model/diagnostics.ts';
import { idOf } from '../model/jobs.ts';
import { formatAmount } from '../model/time.ts';
import type { Findings } from './findings.ts';
import type { Replay } from './replay.ts';
import { asWritten, ResultTable } from './result-table.ts';

const HEADER = ['jobs', 'added_id', 'total_processing_time'];

/**
 * Checks that the frontier adds each machine's on-time jobs shortest first. Once those jobs are confirmed to be the
 * most and to take the least time, Cai and Li's theorem makes every row least too.
 */
export function checkFrontier(bytes: Uint8Array, { jobs, work, machines }: Replay, findings: Findings): void {
  const table = new ResultTable('frontier', bytes, jobs.machineOfRow ? [...HEADER, 'machine'] : HEADER, findings);
  for (const [index, { onTime }] of machines.entries()) {
    const machine = jobs.machineOfRow ? [asWritten(jobs.machines[index].name ?? '')] : [];
    const unused = new Map<string, number>();
    for (const row of onTime) {
      const job = `${work.processing[row]} ${asWritten(idOf(jobs, row))}`;
      unused.set(job, (unused.get(job) ?? 0) + 1);
    }
    let total = 0;
    for (const [rank, length] of Float64Array.from(onTime, (row) => work.processing[row])
      .sort()
      .entries()) {
      if (!table.next()) {
        table.problem('it ends before every on-time job is added.');
        return;
      }
      const id = table.cells[1] ?? '';
      const left = unused.get(`${length} ${id}`);
      if (left) unused.set(`${length} ${id}`, left - 1);
      else table.problem(`${quote(id)} is not the next shortest on-time job.`);
      total += length;
      table.expect([String(rank + 1), id, formatAmount(total, jobs.timeline.workTicksPerUnit), ...machine]);
    }
  }
  if (table.next()) table.problem('there are more rows than on-time jobs.');
}

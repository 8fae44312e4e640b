import type { MachinePlan } from '../../planning/plan.ts';
import type { Summary } from '../summary.ts';
import { counted, note, number, section, table, text } from './markup.ts';
import { withUnit } from './times.ts';

const ROWS_SHOWN = 50;

export function worstFirst(machines: MachinePlan[]): MachinePlan[] {
  return machines.toSorted((a, b) => b.schedule.lateWeight - a.schedule.lateWeight);
}

export function machinesSection({ machines = [], unit }: Summary): string {
  if (machines.length < 2) return '';
  const shown = machines.toSorted((a, b) => b.lateWeight - a.lateWeight).slice(0, ROWS_SHOWN);
  const figures = ['Jobs', 'Late', 'On-time work', 'All work'].map((title) => ({ title, numeric: true }));
  const rows = shown.map(({ machine, jobs, lateJobs, totalProcessingTime: work, status }) => [
    `<b>${text(machine)}</b>`,
    number(jobs),
    number(lateJobs),
    withUnit(work.onTime, unit),
    withUnit(work.all, unit),
    status === 'optimal' ? 'Yes' : 'No',
  ]);
  const cut = `The worst ${ROWS_SHOWN} of ${counted(machines.length, 'machine')}; summary.json lists them all.`;
  return section(
    'Machines',
    shown.length < machines.length ? note(cut) : '',
    table([{ title: 'Machine' }, ...figures, { title: 'Proved optimal', numeric: true }], rows),
  );
}

import type { Plan } from '../../planning/plan.ts';
import type { Summary } from '../summary.ts';
import { counted, number } from '../words/numbers.ts';
import { spanText, workText } from '../words/times.ts';
import { note, searchBox, section } from './markup.ts';
import type { Markup } from './markup-writer.ts';
import { table } from './table.ts';
import { machineName } from './view.ts';

const ROWS_SHOWN = 50;
const FIGURES = ['Jobs', 'Late', 'Longest delay', 'On-time work', 'All work', 'Proved optimal'];

export function machinesSection({ machines = [] }: Summary, plan: Plan, worstFirst: number[]): Markup {
  if (machines.length < 2) return '';
  const { timeline } = plan.jobs;
  const rows = worstFirst.slice(0, ROWS_SHOWN).map((index) => {
    const { jobs, lateJobs, maxLateness, totalProcessingTime: work, status } = machines[index];
    return [
      `<b class="long">${machineName(plan.machines[index])}</b>`,
      number(jobs),
      number(lateJobs),
      maxLateness > 0 ? spanText(maxLateness * timeline.ticksPerUnit, timeline) : '',
      workText(work.onTime * timeline.workTicksPerUnit, timeline),
      workText(work.all * timeline.workTicksPerUnit, timeline),
      status === 'optimal' ? 'Yes' : 'No',
    ];
  });
  const cut = `The worst ${ROWS_SHOWN} of ${counted(machines.length, 'machine')}; summary.json lists them all.`;
  return section(
    'Machines',
    rows.length < machines.length ? note(cut) : '',
    searchBox('Search the machines', rows.length),
    table([{ title: 'Machine' }, ...FIGURES.map((title) => ({ title, numeric: true }))], rows),
  );
}

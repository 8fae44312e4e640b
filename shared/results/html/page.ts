import type { Plan } from '../../planning/plan.ts';
import { type Figures, hasSchedule, type Summary } from '../summary.ts';
import { PATTERNS } from './chart.ts';
import { diagnosticsSection } from './diagnostics.ts';
import { htmlDocument } from './document.ts';
import { frontierSection } from './frontier.ts';
import { ganttSection } from './gantt.ts';
import { headline, headlineWithoutSchedule } from './headline.ts';
import { lateJobsSection } from './late-jobs.ts';
import { loadSection } from './load.ts';
import { machinesSection, worstFirst } from './machines.ts';
import { counted, note, text } from './markup.ts';
import { readingSection } from './reading.ts';

const MACHINES_CHARTED = 12;
const SHORT_LIST = 12;

/** report.html. Every list and chart is capped, so the page's size does not grow with the file. */
export function renderReport(summary: Summary, plan?: Plan): string {
  const name = text(summary.source.key, 200);
  const warnings = diagnosticsSection('Warnings', summary.warnings);
  const body =
    plan && hasSchedule(summary)
      ? scheduleSections(summary, plan)
      : [headlineWithoutSchedule(summary), diagnosticsSection('What to fix', summary.errors)];
  return htmlDocument(name, [`<p class="source">${name}</p>`, ...body, warnings, readingSection(summary)]);
}

function scheduleSections(summary: Summary & Figures, plan: Plan): string[] {
  if (summary.jobs === 0) return [headline(summary, plan)];
  const { timeline } = plan.jobs;
  const machines = worstFirst(plan.machines);
  const charted = machines.slice(0, MACHINES_CHARTED);
  const cut = `The charts show the worst ${MACHINES_CHARTED} of ${counted(machines.length, 'machine')}.`;
  const warned = `<p><b>${counted(summary.warnings.length, 'warning')}</b> about the file: see the end of this page.</p>`;
  const lateJobs = lateJobsSection(plan, machines, summary.lateJobs);
  const charts = [loadSection(charted, timeline), ganttSection(plan, charted)];
  return [
    PATTERNS,
    headline(summary, plan),
    summary.warnings.length > 0 ? warned : '',
    charted.length < machines.length ? note(cut) : '',
    // A short list of late jobs is what to act on first; a long one would bury the charts.
    ...(summary.lateJobs <= SHORT_LIST ? [lateJobs, ...charts] : [...charts, lateJobs]),
    machinesSection(summary),
    summary.files.frontier ? frontierSection(charted, timeline) : '',
  ];
}

import type { Plan } from '../../planning/plan.ts';
import { type News, newsOf } from '../news.ts';
import { type Figures, hasSchedule, type Summary } from '../summary.ts';
import { hasFrontier } from '../tables/frontier.ts';
import { adviceFor } from '../words/advice.ts';
import { counted } from '../words/numbers.ts';
import { PATTERNS } from './chart.ts';
import { diagnosticsSection } from './diagnostics.ts';
import { htmlDocument } from './document.ts';
import { frontierSection } from './frontier.ts';
import { ganttSection } from './gantt.ts';
import { headline, headlineWithoutSchedule } from './headline.ts';
import { lateJobsSection } from './late-jobs.ts';
import { fileLinks } from './links.ts';
import { loadSection } from './load.ts';
import { machinesSection } from './machines.ts';
import { note, text } from './markup.ts';
import { type Markup, stringOf } from './markup-writer.ts';
import { newsSection, offersSection } from './news.ts';
import { readingSection } from './reading.ts';
import { runListsSection } from './run-lists.ts';
import { tradeoffSection } from './tradeoff.ts';
import { worstFirst } from './view.ts';

/** The report's markup in two parts, so that the planner's page can put its controls between them. */
export interface ReportParts {
  readonly headline: string;
  readonly details: string;
}

const MACHINES_CHARTED = 12;
/** So few are shown at the top, where they cannot be missed. */
const WARNINGS_AT_TOP = 3;

/** report.html. Every list and chart is capped, so the page's size does not grow with the file. */
export function reportPage(summary: Summary, plan?: Plan): Markup {
  const name = text(summary.source.key, 200);
  const { headline, details } = partsOf(summary, plan);
  return htmlDocument(name, [`<p class="source">${name}</p>`, headline, fileLinks(summary), details]);
}

export function reportParts(summary: Summary, plan?: Plan): ReportParts {
  const { headline, details } = partsOf(summary, plan);
  return { headline, details: stringOf(details) };
}

function partsOf(summary: Summary, plan?: Plan): { headline: string; details: Markup } {
  const isScheduled = plan !== undefined && hasSchedule(summary);
  const news = plan ? newsOf(plan) : [];
  const sections =
    isScheduled && summary.jobs > 0
      ? scheduleSections(summary, plan, news)
      : [diagnosticsSection('What to fix', summary.errors), diagnosticsSection('Warnings', summary.warnings)];
  return {
    headline: isScheduled ? headline(summary, plan, news) : headlineWithoutSchedule(summary),
    details: [sections, readingSection(summary)],
  };
}

function scheduleSections(summary: Summary & Figures, plan: Plan, news: readonly News[]): Markup[] {
  const { warnings } = summary;
  const order = worstFirst(plan);
  const charted = order.slice(0, MACHINES_CHARTED);
  const machines = charted.map((index) => plan.machines[index]);
  const cut = `The charts show the worst ${MACHINES_CHARTED} of ${counted(order.length, 'machine')}.`;
  const setting = (name: string, value?: string): string => `<code>${name}${value ? `: "${value}"` : ''}</code>`;
  return [
    PATTERNS,
    remarks('Question', summary.questions ?? []),
    newsSection(summary, plan, news),
    warningsAtTop(warnings),
    offersSection(summary, plan),
    lateJobsSection(summary, plan, order),
    ...adviceFor(summary, plan, setting).map((advice) => `<p class="advice">${advice}</p>`),
    machinesSection(summary, plan, order),
    charted.length < order.length ? note(cut) : '',
    tradeoffSection(plan, charted),
    loadSection(plan, machines),
    ganttSection(plan, machines),
    hasFrontier(plan) ? frontierSection(summary, machines, plan.jobs) : '',
    warnings.length > WARNINGS_AT_TOP ? diagnosticsSection('Warnings', warnings) : '',
    runListsSection(summary, plan),
  ];
}

function warningsAtTop(warnings: Summary['warnings']): string {
  if (warnings.length > WARNINGS_AT_TOP) {
    return `<p class="warned"><b>${counted(warnings.length, 'warning')}</b> about the file: see Warnings, below the charts.</p>`;
  }
  return remarks('Warning', warnings);
}

function remarks(kind: string, diagnostics: Summary['warnings']): string {
  const items = diagnostics.map(({ line, column, message }) => {
    const place = [line && `line ${line}`, column && text(column, 40)].filter(Boolean).join(', ');
    return `<p class="warned long"><b>${kind}${place && ` (${place})`}:</b> ${text(message, 2000)}</p>`;
  });
  return items.join('');
}

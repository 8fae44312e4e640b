import type { Plan } from '../../plan.ts';
import type { Summary } from '../summary.ts';
import { diagnosticsSection } from './diagnostics.ts';
import { htmlDocument } from './document.ts';
import { counted, text } from './markup.ts';

export function renderReport(summary: Summary, plan?: Plan): string {
  return htmlDocument(text(summary.source.key, 200), [
    `<h1>${plan ? counted(summary.lateJobs ?? 0, 'late job') : 'No schedule'}</h1>`,
    diagnosticsSection('What to fix', summary.errors),
    diagnosticsSection('Warnings', summary.warnings),
  ]);
}

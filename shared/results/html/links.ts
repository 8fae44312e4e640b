import { RESULT_FILES } from '../file-names.ts';
import { hasSchedule, type Summary } from '../summary.ts';

/** The report's links to the files beside it. */
export function fileLinks(summary: Summary): string {
  if (!hasSchedule(summary) || summary.jobs === 0) return '';
  const names = Object.entries(RESULT_FILES).flatMap(([kind, name]) =>
    kind in summary.files && kind !== 'report' && kind !== 'previous' ? name : [],
  );
  return `<nav><a href="#run-lists">Run lists</a>${names.map((name) => `<a href="${name}">${name}</a>`).join('')}</nav>`;
}

/** A report of any release, for a place from which its files are under `folder`. Users' text in it holds no `<`. */
export function withLinksInto(folder: string, report: string): string {
  return report.replace(/<a href="(?=\w+\.\w+")/g, (opening) => opening + folder);
}

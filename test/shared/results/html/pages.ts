import { readFileSync } from 'node:fs';
import { solveFile } from '../../../../shared/index.ts';

export const MARKUP = `"><img src=x onerror=alert(1)></title></svg><script>alert('&')</script>`;

export function example(path) {
  return readFileSync(new URL(`../../../../examples/${path}`, import.meta.url), 'utf8');
}

export async function reportOf(text, settings = {}, key = 'jobs.csv') {
  const defaults = [{ origin: '_settings.json', json: JSON.stringify(settings) }];
  const { files } = await solveFile({ key, bytes: Buffer.from(text) }, { defaults });
  return Buffer.concat([...files.find(({ name }) => name === 'report.html').chunks()]).toString();
}

export function plantReport() {
  return reportOf(example('plant/orders.csv'), JSON.parse(example('plant/_settings.json')));
}

/** Overloaded machines, whose names, ids and notes start with `prefix`. */
export function manyJobs(count, machines = 1, prefix = '') {
  const cell = (suffix) => `"${prefix.replaceAll('"', '""')}${suffix}"`;
  const rows = Array.from({ length: count }, (_, job) => {
    const due = (job * 7919) % Math.ceil((count * 30) / machines);
    return `${cell(job)},${1 + ((job * 37) % 100)},${due},${cell(job % machines)},${cell('note')}`;
  });
  return `id,processing_time,due_date,machine,${cell('Note')}\n${rows.join('\n')}\n`;
}

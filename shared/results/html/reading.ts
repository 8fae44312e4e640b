import type { Summary } from '../summary.ts';
import { counted } from '../words/numbers.ts';
import { section, text } from './markup.ts';
import type { Markup } from './markup-writer.ts';

type Fact = [label: string, value: string | undefined];

const SEPARATORS: Record<string, string> = { ',': 'commas', ';': 'semicolons', '\t': 'tabs', '|': 'bars' };

export function readingSection(summary: Summary): Markup {
  const { columns = {}, carriedColumns, settings = {}, solver, version } = summary;
  const { calendar, machines, columns: _, ...plainSettings } = settings;
  const shifts = Object.entries(calendar?.weekly ?? {}).map(([day, times]) => `${day} ${times?.join(', ')}`);
  const facts: Fact[] = [
    ['File', fileFacts(summary)],
    ['Columns', pairs(columns, (name, header) => (name === header ? name : `“${header}” as ${name}`))],
    ['Carried along', carriedColumns?.join(', ')],
    ['Settings', pairs(plainSettings, (name, value) => `${name}: ${value}`)],
    ['Shifts', shifts.join(' · ')],
    ['Closed days', calendar?.closed?.join(', ')],
    ['Machines', machines && pairs(machines, (name, own) => `${name}: ${JSON.stringify(own)}`)],
    ['Solver', solver],
    ['Version', `moore-scheduler ${version}`],
  ];
  const items = facts.map(([label, value]) => (value ? `<dt>${label}</dt><dd>${text(value, 1000)}</dd>` : ''));
  return section('How the file was read', `<dl class="facts">${items.join('')}</dl>`);
}

function fileFacts({ source, reading }: Summary): string {
  const separator = reading?.separator;
  return [
    counted(source.size, 'byte'),
    reading?.format,
    reading?.gzip && 'gzipped',
    reading?.encoding,
    separator && `separated by ${SEPARATORS[separator] ?? separator}`,
    reading?.sheet && `sheet “${reading.sheet}”`,
    (separator || reading?.sheet) && `header on line ${reading?.headerLine}`,
  ]
    .filter(Boolean)
    .join(' · ');
}

function pairs(record: object, describe: (name: string, value: unknown) => string): string {
  const given = Object.entries(record).filter(([, value]) => value !== undefined);
  return given.map(([name, value]) => describe(name, value)).join(' · ');
}

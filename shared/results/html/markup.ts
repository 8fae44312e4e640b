import { escapeHtml, printable } from '../../model/text.ts';

export interface Column {
  readonly title: string;
  readonly numeric?: boolean;
}

/** Users' text as markup: inert, cut to a length that bounds the page, and unable to reverse its neighbours. */
export function text(value: string, limit = 60): string {
  const kept = value.length > limit ? `${value.slice(0, limit).replace(/[\ud800-\udbff]$/, '')}…` : value;
  return escapeHtml(printable(kept.replace(/[\t\r\n]+/g, ' ')));
}

/** Groups thousands, and keeps two decimals or three significant digits. `Intl` is too slow to start. */
export function number(value: number): string {
  const rounded = Number(Math.abs(value) < 1 ? value.toPrecision(3) : value.toFixed(2));
  return grouped(String(rounded));
}

export function grouped(decimal: string): string {
  return decimal.replace(/\d{4,}(?=\.|$)/, (digits, at) =>
    decimal[at - 1] === '.' ? digits : digits.replace(/\B(?=(\d{3})+$)/g, ','),
  );
}

export function counted(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Every argument below is markup already. */
export function section(title: string, ...parts: string[]): string {
  return `<section><h2>${title}</h2>${parts.join('')}</section>`;
}

export function note(body: string): string {
  return `<p class="note">${body}</p>`;
}

export function tiles(items: [label: string, value: string, detail?: string][]): string {
  const shown = items.map(
    ([label, value, detail]) => `<div><dt>${label}</dt><dd><b>${value}</b>${detail ?? ''}</dd></div>`,
  );
  return `<dl class="tiles">${shown.join('')}</dl>`;
}

/** On a phone each row becomes a card, whose cells are labelled by `data-label`. */
export function table(columns: Column[], rows: string[][]): string {
  const align = ({ numeric }: Column): string => (numeric ? ' class="n"' : '');
  const head = columns.map((column) => `<th${align(column)}>${column.title}</th>`).join('');
  const opens = columns.map((column) => `<td${align(column)} data-label="${column.title}">`);
  const body = rows.map((row) => `<tr>${row.map((cell, index) => `${opens[index]}${cell}</td>`).join('')}</tr>`);
  return `<table><thead><tr>${head}</tr></thead><tbody>${body.join('\n')}</tbody></table>`;
}

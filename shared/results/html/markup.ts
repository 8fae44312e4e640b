import { escapeHtml, printable } from '../../model/text.ts';
import type { Markup } from './markup-writer.ts';

const ROWS_SEEN_AT_A_GLANCE = 15;
const PLAIN = /^[\w .,:/()+-]*$/;
/** Written as entities, so that the text stays ASCII, which is written far sooner. */
const PUNCTUATION = /[\u00b7\u2010-\u2026]/g;
const LONG_WORD_LENGTH = 25;
const LONG_WORD = new RegExp(`\\S{${LONG_WORD_LENGTH}}`);

/** Users' text as markup: inert, cut to a length that bounds the page, and unable to reverse its neighbours. */
export function text(value: string, limit = 60): string {
  if (value.length <= limit && PLAIN.test(value)) return value;
  const kept = value.length > limit ? `${value.slice(0, limit).replace(/[\ud800-\udbff]$/, '')}…` : value;
  return escapeHtml(printable(kept.replace(/[\t\r\n]+/g, ' '))).replace(
    PUNCTUATION,
    (sign) => `&#${sign.charCodeAt(0)};`,
  );
}

/** Users' text in a table. Only a word too long for any column may break. */
export function cellText(value: string, limit = 60): string {
  return value.length >= LONG_WORD_LENGTH && LONG_WORD.test(value)
    ? `<span class="long">${text(value, limit)}</span>`
    : text(value, limit);
}

/** Every argument below is markup already. */
export function section(title: string, ...parts: Markup[]): Markup {
  const id = title.toLowerCase().replaceAll(' ', '-');
  return [`<section id="${id}"><h2>${title}</h2>`, parts, '</section>'];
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

/** Hidden until the page's script has made it work. */
export function searchBox(label: string, rowCount: number): string {
  if (rowCount <= ROWS_SEEN_AT_A_GLANCE) return '';
  return `<p class="search" hidden><input type="search" aria-label="${label}" placeholder="${label}"> <output></output></p>`;
}

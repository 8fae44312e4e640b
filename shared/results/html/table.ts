import { type Words, wordsOf } from '../byte-writer.ts';
import type { Block } from '../tables/table.ts';
import type { Markup, MarkupWriter } from './markup-writer.ts';

export interface Column {
  readonly title: string;
  readonly numeric?: boolean;
  /** Its cells are never broken across lines. */
  readonly whole?: boolean;
  /** A compact table leaves it out on a phone. */
  readonly wide?: boolean;
}

/** A column that shows one cell of a result table's rows. */
export interface ResultColumn<Name extends string> extends Column {
  readonly cell: Name;
  readonly show: Show;
}

type Show = (value: number) => string;

/** On a phone, each row of `cards` becomes a card with labelled cells, and `compact` loses its `wide` columns. */
type Layout = 'cards' | 'compact';

const ROW_END = wordsOf('</td></tr>\n');

export function presentColumns<Name extends string>(
  columns: (ResultColumn<Name> | false | undefined)[],
): ResultColumn<Name>[] {
  return columns.filter((column) => typeof column === 'object');
}

export function table(columns: Column[], rows: string[][], layout: Layout = 'cards'): Markup {
  const opens = columns.map((column) => cellOpening(layout, column));
  const body = rows.map((row) => `<tr>${row.map((cell, index) => `${opens[index]}${cell}</td>`).join('')}</tr>\n`);
  return framed(layout, columns, body);
}

export function resultTable<Name extends string>(
  layout: Layout,
  columns: ResultColumn<Name>[],
  blocks: Iterable<Block<Name>>,
): Markup {
  return framed(layout, columns, (out) => {
    const opens = columns.map((column, index) => wordsOf((index ? '</td>' : '<tr>') + cellOpening(layout, column)));
    const shows = columns.map(({ show }) => show);
    for (const { count, cells } of blocks) {
      const values = columns.map(({ cell }) => cells[cell]);
      for (let at = 0; at < count; at++) writeRow(out, opens, shows, values, at);
    }
  });
}

function writeRow(out: MarkupWriter, opens: Words[], shows: Show[], values: Float64Array[], at: number): void {
  for (let column = 0; column < opens.length; column++) {
    out.words(opens[column]);
    out.raw(shows[column](values[column][at]));
  }
  out.words(ROW_END);
}

function framed(layout: Layout, columns: Column[], body: Markup): Markup {
  const titles = columns.map((column) => `<th${classOf(column)}>${column.title}</th>`);
  return [`<table class="${layout}"><thead><tr>${titles.join('')}</tr></thead><tbody>`, body, '</tbody></table>'];
}

function cellOpening(layout: Layout, column: Column): string {
  return layout === 'cards' ? `<td${classOf(column)} data-label="${column.title}">` : `<td${classOf(column)}>`;
}

function classOf({ numeric, whole, wide }: Column): string {
  const names = `${numeric ? ' n' : ''}${whole ? ' whole' : ''}${wide ? ' extra' : ''}`;
  return names && ` class="${names.slice(1)}"`;
}

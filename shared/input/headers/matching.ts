import type { DiagnosticCode } from '../../model/codes.ts';
import type { ColumnName } from '../../model/columns.ts';
import { type Diagnostics, quote } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { listOf, offering } from '../remedies.ts';
import type { ClaimingTitle } from './claims.ts';
import type { Header, Headers, Notation } from './header.ts';
import type { Sample } from './sample.ts';
import { cellsNamed } from './score.ts';
import { LONGEST_TITLE } from './title.ts';

/** A column of the file. */
export interface Candidate extends ClaimingTitle {
  readonly index: number;
  readonly text: string;
}

const MAX_CHOICES = 6;

/** The state of matching a file's columns to their meanings. Each column of the file gets one at most. */
export class Matching {
  readonly headers: Headers = {};
  readonly all: readonly Candidate[];
  readonly sample: Sample;
  readonly settings: Settings;
  private readonly line: number;
  private readonly diagnostics: Diagnostics;
  private readonly taken = new Set<number>();
  /** By the `columns` setting, or by an error. */
  private readonly settled = new Set<ColumnName>();

  constructor(all: readonly Candidate[], sample: Sample, settings: Settings, line: number, diagnostics: Diagnostics) {
    this.all = all;
    this.sample = sample;
    this.settings = settings;
    this.line = line;
    this.diagnostics = diagnostics;
  }

  /** Takes what the `columns` setting names, whatever the evidence. */
  takeNamed(): void {
    const texts = this.all.map(({ text }) => text);
    for (const [column, name] of Object.entries(this.settings.columns ?? {}) as [ColumnName, string | null][]) {
      if (name === undefined) continue;
      const found = name === null ? [] : cellsNamed(name, texts).map((index) => this.all[index]);
      if (name !== null && found.length === 0) this.reportMissing(column, `${quote(name)} (for ${column})`, []);
      this.takeOnly(column, found);
      this.settled.add(column);
    }
  }

  isOpen(column: ColumnName): boolean {
    return !this.settled.has(column) && this.headers[column] === undefined;
  }

  isNamed(column: ColumnName): boolean {
    return typeof this.settings.columns?.[column] === 'string';
  }

  /** The file's column that has this meaning. */
  holderOf(column: ColumnName): Candidate | undefined {
    return this.all[this.headers[column]?.index ?? -1];
  }

  free(): Candidate[] {
    return this.all.filter(({ index, text }) => text !== '' && !this.taken.has(index));
  }

  /** The free columns whose words could have this meaning, if it is still open. */
  claimants(column: ColumnName): Candidate[] {
    return this.isOpen(column) ? this.free().filter(({ ranks }) => ranks[column] !== undefined) : [];
  }

  /** Takes a sole candidate. Several are an error. */
  takeOnly(column: ColumnName, candidates: readonly Candidate[]): void {
    if (candidates.length === 1) {
      const [{ index, text, notation }] = candidates;
      this.headers[column] = { ...notation, index, text };
      this.taken.add(index);
    } else if (candidates.length > 1) {
      const message = `${listOf(candidates.map(({ text }) => text))} could each be ${column}. Rename all but one, or name the header in the columns setting`;
      this.refuse('ambiguous_column', column, message, choicesOf(column, candidates));
    }
  }

  amend(column: ColumnName, notation: Notation): void {
    const header: Header | undefined = this.headers[column];
    if (header !== undefined) this.headers[column] = { ...header, ...notation };
  }

  reportMissing(column: ColumnName, wanted: string, choices: Settings[], reason = ''): void {
    const among = listOf(this.all.map(({ text }) => text).filter(Boolean));
    const remedy = `Add or rename one, or name the header in the columns setting`;
    const blank = choices.length === 0 ? `: {"columns": {"${column}": "..."}}` : ', for example';
    this.refuse(
      'missing_column',
      column,
      `There is no ${wanted} column among ${among}. ${reason}${remedy}${blank}`,
      choices,
    );
  }

  /** An error that one of the choices settles. */
  refuse(code: DiagnosticCode, column: ColumnName, message: string, choices: Settings[]): void {
    this.settled.add(column);
    this.diagnostics.error({ code, line: this.line, ...offering(message, choices) });
  }

  warn(code: DiagnosticCode, about: { readonly text: string }, message: string, choices: Settings[] = []): void {
    this.diagnostics.warn({ code, line: this.line, column: about.text, ...offering(message, choices) });
  }

  ask(code: DiagnosticCode, about: { readonly text: string }, message: string, choices: Settings[]): void {
    this.diagnostics.ask({ code, line: this.line, column: about.text, ...offering(message, choices) });
  }
}

export function choicesOf(column: ColumnName, candidates: readonly Candidate[]): Settings[] {
  const texts = new Set(
    candidates.map(({ text }) => text).filter((text) => text !== '' && text.length <= LONGEST_TITLE),
  );
  return [...texts].slice(0, MAX_CHOICES).map((text) => ({ columns: { [column]: text } }));
}

/** Those with the least of some figure. */
export function least<T>(items: readonly T[], figureOf: (item: T) => number): T[] {
  if (items.length < 2) return [...items];
  const figures = items.map(figureOf);
  const best = Math.min(...figures);
  return items.filter((_, at) => figures[at] === best);
}

export function firmest(column: ColumnName, candidates: readonly Candidate[]): Candidate[] {
  return least(candidates, ({ ranks }) => ranks[column] ?? Number.POSITIVE_INFINITY);
}

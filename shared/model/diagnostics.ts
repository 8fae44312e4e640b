import type { DiagnosticCode } from './codes.ts';
import type { Settings } from './settings-schema.ts';
import { escapeMatches } from './text.ts';

/** A problem with a file: where it is, and what to do about it. */
export interface Diagnostic {
  /** Open, because a stored result may come from a later release. */
  code: DiagnosticCode | (string & {});
  message: string;
  line?: number;
  /** The header's text. */
  column?: string;
  /** Settings to paste, each of which settles the matter one way, the likeliest first. */
  choices?: Settings[];
}

/** A diagnostic as this release raises it. */
export interface KnownDiagnostic extends Diagnostic {
  code: DiagnosticCode;
}

/** A problem after which the rest of the file cannot be read. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly diagnostic: KnownDiagnostic;

  constructor(diagnostic: KnownDiagnostic) {
    super(diagnostic.message);
    this.diagnostic = diagnostic;
  }

  /** By name, because each part that the command loads on demand has its own copy of this class. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return (value as Error | undefined)?.name === 'InputError';
  }
}

const MAX_DIAGNOSTICS = 100;

function keepInLineOrder(kept: Diagnostic[], diagnostic: Diagnostic): void {
  let place = kept.length;
  while (place > 0 && (kept[place - 1].line ?? 0) > (diagnostic.line ?? 0)) place--;
  if (place === MAX_DIAGNOSTICS) return;
  kept.splice(place, 0, diagnostic);
  if (kept.length > MAX_DIAGNOSTICS) kept.pop();
}

/** Keeps a file's first errors, warnings and questions by line, in whatever order they are found. Those with no line lead. */
export class Diagnostics {
  readonly errors: Diagnostic[] = [];
  readonly warnings: Diagnostic[] = [];
  /** What the schedule takes for granted. */
  readonly questions: Diagnostic[] = [];
  /** Kept or not. */
  raised = 0;

  error(diagnostic: KnownDiagnostic): void {
    this.raised++;
    keepInLineOrder(this.errors, diagnostic);
  }

  warn(diagnostic: KnownDiagnostic): void {
    this.raised++;
    keepInLineOrder(this.warnings, diagnostic);
  }

  ask(diagnostic: KnownDiagnostic): void {
    this.raised++;
    keepInLineOrder(this.questions, diagnostic);
  }
}

const EXCERPT_LENGTH = 60;

/** A short quoted excerpt for a message, with invisible characters spelled out. */
export function quote(text: string): string {
  const characters = [...text.slice(0, 2 * EXCERPT_LENGTH + 1)];
  const excerpt = characters.length > EXCERPT_LENGTH ? `${characters.slice(0, EXCERPT_LENGTH).join('')}…` : text;
  return escapeMatches(JSON.stringify(excerpt), /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu);
}

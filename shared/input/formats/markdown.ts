import { binaryTextOf } from '#platform/bytes';
import { InputError } from '../../model/diagnostics.ts';
import { MIB } from '../../model/size-limits.ts';
import { lineAt } from './bytes.ts';
import type { TableOptions } from './table.ts';

const HEAD_BYTES = 2048;
/** Nobody pastes more from a chat or a wiki. */
const MAX_BYTES = 16 * MIB;
const BACKTICK = 0x60;
const LF = 0x0a;
const CR = 0x0d;
/** After a quote, a fence may be part of a cell, as in a ticket's description. */
const OPENING = /^(?:[^"]*?[\r\n])??[ \t]*```[\w-]*[ \t]*(?=[\r\n])/;

/** What stands between Markdown's code fences, on its own lines, if the text has any. */
export function withoutFences(text: Uint8Array, { diagnostics }: TableOptions): Uint8Array {
  const head = text.subarray(0, HEAD_BYTES);
  const start =
    head.includes(BACKTICK) && text.length <= MAX_BYTES ? OPENING.exec(binaryTextOf(head))?.[0].length : undefined;
  if (start === undefined) return text;
  const rest = binaryTextOf(text.subarray(start));
  const closing = /[\r\n][ \t]*```[ \t]*(?=[\r\n]|$)/.exec(rest);
  // A fence that closes nothing, at the very end, leaves the table above it.
  if (closing === null && rest.trim() === '') return text.subarray(0, text.indexOf(BACKTICK));
  const end = start + (closing?.index ?? rest.length);
  const after = rest.slice(end - start + (closing?.[0].length ?? 0));
  if (after.includes('```')) {
    const message = 'The file has several Markdown code blocks (```). Keep only the one with the jobs.';
    throw new InputError({ code: 'unsupported_format', message, line: lineAt(text, end) + 1 });
  }
  if (after.trim() !== '') {
    const message = 'Only the Markdown code block was read, and not the text after its closing ```.';
    diagnostics.warn({ code: 'ignored_text', message, line: lineAt(text, end) + 1 });
  }
  const lineEnds = text.subarray(0, start).filter((byte) => byte === LF || byte === CR);
  const inside = new Uint8Array(lineEnds.length + end - start);
  inside.set(lineEnds);
  inside.set(text.subarray(start, end), lineEnds.length);
  return inside;
}

import { allocate } from '#platform/allocate';
import { KIB } from '../../model/size-limits.ts';
import { decode } from '../../model/text-column.ts';
import { type Allocate, ByteWriter, putInteger, putWords, type Words, wordsOf } from '../byte-writer.ts';

/** Part of a page. What repeats for every job is a function, which writes itself when its turn comes. */
export type Markup = string | ((out: MarkupWriter) => void) | readonly Markup[];

const templates = new Map<TemplateStringsArray, Words[]>();

export class MarkupWriter extends ByteWriter {
  /** A tag for a short template. Its values are markup already, or whole numbers. */
  put(template: TemplateStringsArray, ...values: (string | number)[]): void {
    const fixed = templates.get(template) ?? packed(template);
    this.reserve(0);
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      this.size = putWords(this.view, this.size, fixed[index]);
      if (typeof value === 'string') this.raw(value);
      else this.size = putInteger(this.view, this.size, value);
    }
    this.size = putWords(this.view, this.size, fixed[values.length]);
  }

  add(markup: Markup): void {
    if (typeof markup === 'string') this.raw(markup);
    else if (typeof markup === 'function') markup(this);
    else for (let index = 0; index < markup.length; index++) this.add(markup[index]);
  }
}

function packed(template: TemplateStringsArray): Words[] {
  const fixed = template.map(wordsOf);
  templates.set(template, fixed);
  return fixed;
}

/** Enough for most reports. */
const USUAL_BYTES = 120 * KIB;

export function bytesOf(markup: Markup, room: Allocate = allocate): Uint8Array {
  const out = new MarkupWriter(room(USUAL_BYTES));
  out.add(markup);
  return out.written();
}

export function stringOf(markup: Markup): string {
  const page = bytesOf(markup);
  return decode(page, 0, page.length);
}

import { Parser } from 'saxen';
import { LIMITS } from '../../../model/size-limits.ts';
import { slices, startsWith } from '../bytes.ts';
import { damaged } from '../refusals.ts';
import type { Archive } from './archive.ts';

/** The parser holds, and scans again, a tag or text until it ends. */
const MAX_TOKEN_BYTES = 16 * LIMITS.cellBytes;
/** Each longer string would get fresh memory from the system, which costs a fifth of a large sheet's time. */
const PIECE_BYTES = 2 ** 15;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export type Attributes = Record<string, string | undefined>;

/** Element names come without their namespace prefix. Attribute values come still escaped. */
export interface XmlVisitor {
  open(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
  /** Set to leave the rest of the part unread. */
  isDone?: boolean;
}

/** saxen's own decoder breaks characters past U+FFFF. */
export function decodeEntities(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d+|x[\da-fA-F]+));/g, (whole, name?: string, code?: string) => {
    if (name !== undefined) return ENTITIES[name];
    const point = Number(`0${code}`);
    return point <= 0x10ffff ? String.fromCodePoint(point) : whole;
  });
}

export function isTrue(attribute: string | undefined): boolean {
  return attribute === '1' || attribute === 'true';
}

export function localName(name: string): string {
  const colon = name.indexOf(':');
  return colon < 0 ? name : name.slice(colon + 1);
}

export async function readXml(archive: Archive, part: string, visitor: XmlVisitor): Promise<void> {
  let depth = 0;
  let bytesSinceTag = 0;
  const parser = new Parser()
    .on('openTag', (name, attributes) => {
      bytesSinceTag = 0;
      if (++depth > LIMITS.nesting) throw damaged('its XML is nested too deeply');
      if (!visitor.isDone) visitor.open(localName(name), attributes);
    })
    .on('closeTag', (name) => {
      depth--;
      if (!visitor.isDone) visitor.close?.(localName(name));
    })
    .on('text', (text) => visitor.text?.(decodeEntities(text)))
    .on('cdata', (text) => visitor.text?.(text))
    .on('error', () => {
      throw damaged('its XML is not well formed');
    });

  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of archive.chunks(part)) {
    for (const piece of slices(chunk, PIECE_BYTES)) {
      const isFirst = decoder === undefined;
      decoder ??= new TextDecoder(startsWith(piece, '\xff\xfe') ? 'utf-16le' : 'utf-8');
      const xml = decoder.decode(piece, { stream: true });
      bytesSinceTag += piece.length;
      parser.write(isFirst ? xml.trimStart() : xml);
      if (visitor.isDone) return;
    }
    if (bytesSinceTag > MAX_TOKEN_BYTES) throw damaged('it holds a cell or tag longer than any spreadsheet writes');
  }
  parser.end();
  if (depth > 0) throw damaged('its XML ends early');
}

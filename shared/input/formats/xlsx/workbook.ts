import { InputError } from '../../../model/diagnostics.ts';
import { LIMITS } from '../../../model/size-limits.ts';
import { SAVE_AS_XLSX } from '../foreign.ts';
import { damaged, unsupported } from '../refusals.ts';
import type { TableOptions } from '../table.ts';
import { Archive } from './archive.ts';
import { builtInFormat, type NumberFormat, parseFormat } from './number-format.ts';
import { TextPool } from './store.ts';
import { decodeEntities, isTrue, localName, readXml } from './xml.ts';

/** Several times what Excel allows. They bound memory. */
const MAX_STYLES = 2 ** 18;
const MAX_FORMAT_LENGTH = 1024;
const MAX_RELATIONSHIPS = 2 ** 16;

export interface Sheet {
  name: string;
  part: string;
  isHidden: boolean;
}

export interface Workbook {
  archive: Archive;
  sheets: Sheet[];
  /** By a cell's style number. */
  formats: NumberFormat[];
  texts: TextPool;
  sharedStringCount: number;
  is1904: boolean;
  /** Written by a program that left formulas for the spreadsheet to work out. */
  awaitsCalculation: boolean;
}

interface Relationship {
  id: string;
  kind: string;
  part: string;
}

/** Office writes characters that XML forbids as _x000D_. */
export function unescapeText(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

function lastName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** The part that `target` names, seen from the part `owner`. */
function resolvePart(owner: string, target: string): string {
  const path = target.startsWith('/') ? [] : owner.split('/').slice(0, -1).filter(Boolean);
  for (const name of target.split('/')) {
    if (name === '..') path.pop();
    else if (name !== '' && name !== '.') path.push(name);
  }
  return `/${path.join('/')}`;
}

async function readRelationships(archive: Archive, owner: string): Promise<Relationship[]> {
  const part = resolvePart(owner, `_rels/${lastName(owner)}.rels`);
  const found: Relationship[] = [];
  if (!archive.has(part)) return found;
  await readXml(archive, part, {
    open(name, attributes): void {
      if (name !== 'Relationship') return;
      if (found.length === MAX_RELATIONSHIPS) throw damaged('it lists too many parts');
      const { Id = '', Type = '', Target = '' } = attributes();
      found.push({ id: Id, kind: lastName(Type), part: resolvePart(owner, decodeEntities(Target)) });
    },
  });
  return found;
}

async function findWorkbookPart(archive: Archive): Promise<string> {
  if (archive.has('content.xml')) throw unsupported('an OpenDocument file, such as .ods', SAVE_AS_XLSX);
  if (archive.has('xl/workbook.bin')) throw unsupported('a binary workbook (.xlsb)', SAVE_AS_XLSX);
  if (archive.has('Index/Document.iwa')) throw unsupported('an Apple Numbers or Pages document', SAVE_AS_XLSX);
  if (archive.has('word/document.xml')) throw unsupported('a Word document');
  if (archive.has('ppt/presentation.xml')) throw unsupported('a PowerPoint presentation');
  if (archive.has('xl/workbook.xml')) return 'xl/workbook.xml';
  const main = (await readRelationships(archive, '')).find(({ kind }) => kind === 'officeDocument');
  if (main !== undefined) return main.part;
  throw unsupported('a zip archive, not a workbook', 'Unzip it and upload the job files, plain or gzipped.');
}

async function readSheetList(book: Workbook, part: string, relationships: Relationship[]): Promise<void> {
  const worksheets = new Map(relationships.filter(({ kind }) => kind === 'worksheet').map((to) => [to.id, to.part]));
  await readXml(book.archive, part, {
    open(name, attributes): void {
      if (name === 'workbookPr') book.is1904 ||= isTrue(attributes().date1904);
      if (name === 'calcPr') book.awaitsCalculation = isTrue(attributes().fullCalcOnLoad);
      if (name !== 'sheet') return;
      const sheet = attributes();
      const id = Object.entries(sheet).find(([key]) => localName(key) === 'id')?.[1];
      const sheetPart = worksheets.get(id ?? '');
      if (sheetPart === undefined) return;
      if (book.sheets.length === LIMITS.sheets) {
        const message = `The workbook has more than ${LIMITS.sheets} sheets. Save the sheet of jobs on its own.`;
        throw new InputError({ code: 'too_many_sheets', message });
      }
      const isHidden = (sheet.state ?? 'visible') !== 'visible';
      book.sheets.push({ name: unescapeText(decodeEntities(sheet.name ?? '')), part: sheetPart, isHidden });
    },
  });
}

async function readFormats({ archive, formats }: Workbook, part: string): Promise<void> {
  const byId = new Map<number, NumberFormat>();
  let section = '';
  await readXml(archive, part, {
    open(name, attributes): void {
      if (name === 'numFmts' || name === 'cellXfs') section = name;
      if (byId.size + formats.length > MAX_STYLES) throw damaged('it has too many cell styles');
      if (section === 'numFmts' && name === 'numFmt') {
        const { numFmtId, formatCode = '' } = attributes();
        byId.set(Number(numFmtId), parseFormat(decodeEntities(formatCode.slice(0, MAX_FORMAT_LENGTH))));
      } else if (section === 'cellXfs' && name === 'xf') {
        const id = Number(attributes().numFmtId ?? 0);
        const format = byId.get(id) ?? builtInFormat(id);
        byId.set(id, format);
        formats.push(format);
      }
    },
    close(name): void {
      if (name === section) section = '';
    },
  });
}

async function readSharedStrings(book: Workbook, part: string): Promise<void> {
  let value = '';
  let isInText = false;
  // A reading aid beside Japanese text, and no part of it.
  let isPhonetic = false;
  book.archive.checkSize(part);
  await readXml(book.archive, part, {
    open(name): void {
      if (name === 'si') value = '';
      else if (name === 'rPh') isPhonetic = true;
      else if (name === 't') isInText = !isPhonetic;
    },
    text(text): void {
      // What is cut here is still over the limit, and is refused if a job uses it.
      if (isInText && value.length <= 8 * LIMITS.cellBytes) value += text;
    },
    close(name): void {
      if (name === 'si') book.texts.add(unescapeText(value));
      else if (name === 'rPh') isPhonetic = false;
      isInText = false;
    },
  });
  book.sharedStringCount = book.texts.count;
}

/** Reads what a workbook's sheets have in common. */
export async function readWorkbook(bytes: Uint8Array, options: TableOptions): Promise<Workbook> {
  const archive = new Archive(bytes);
  const part = await findWorkbookPart(archive);
  const relationships = await readRelationships(archive, part);
  const book: Workbook = {
    archive,
    sheets: [],
    formats: [],
    texts: new TextPool(options),
    sharedStringCount: 0,
    is1904: false,
    awaitsCalculation: false,
  };
  await readSheetList(book, part, relationships);
  if (book.sheets.length === 0) throw damaged('it has no worksheet');
  const styles = relationships.find(({ kind }) => kind === 'styles');
  if (styles !== undefined) await readFormats(book, styles.part);
  const strings = relationships.find(({ kind }) => kind === 'sharedStrings');
  if (strings !== undefined && archive.has(strings.part)) await readSharedStrings(book, strings.part);
  return book;
}

import { Zip, ZipDeflate } from 'fflate/browser';
import { encode } from '#platform/allocate';
import type { Plan } from '../../planning/plan.ts';
import type { Figures, Summary } from '../summary.ts';
import { type Sheet, STYLES, sheetXml } from './sheet.ts';
import { sheetsOf } from './sheets.ts';

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';
/** Fixed, so that the same result is the same bytes. Zip stores local time, and none before 1980. */
const PART_DATE = new Date(2000, 0, 1);
/** Sheets repeat themselves so much that the fastest level shrinks them nearly as well as any. */
const LEVEL = 1;

/** schedule.xlsx, streamed, so that its size needs no memory. Workbook libraries hold every cell as an object. */
export function* workbookChunks(summary: Summary & Figures, plan: Plan): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  for (const [name, pieces] of partsOf(sheetsOf(summary, plan))) {
    const part = new ZipDeflate(name, { level: LEVEL });
    part.mtime = PART_DATE;
    zip.add(part);
    part.push(encode(XML));
    for (const piece of pieces) {
      part.push(encode(piece));
      yield* ready.splice(0);
    }
    part.push(new Uint8Array(0), true);
  }
  zip.end();
  yield* ready;
}

function partsOf(sheets: Sheet[]): [name: string, xml: Iterable<string>][] {
  const each = (xml: (number: number, sheet: Sheet) => string): string =>
    sheets.map((sheet, at) => xml(at + 1, sheet)).join('');
  const relation = (id: string, type: string, target: string): string =>
    `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${target}"/>`;
  const relations = (xml: string): string[] => [
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${xml}</Relationships>`,
  ];
  const typed = (part: string, type: string): string =>
    `<Override PartName="/xl/${part}.xml" ContentType="${TYPE}.${type}+xml"/>`;
  const types = `<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${typed('workbook', 'sheet.main')}${typed('styles', 'styles')}${each((number) => typed(`worksheets/sheet${number}`, 'worksheet'))}`;
  const list = each((number, { name }) => `<sheet name="${name}" sheetId="${number}" r:id="sheet${number}"/>`);
  const sheetRelations = each((number) => relation(`sheet${number}`, 'worksheet', `worksheets/sheet${number}.xml`));
  return [
    ['[Content_Types].xml', [`<Types xmlns="${SCHEMAS}/package/2006/content-types">${types}</Types>`]],
    ['_rels/.rels', relations(relation('book', 'officeDocument', 'xl/workbook.xml'))],
    [
      'xl/workbook.xml',
      [
        `<workbook xmlns="${SCHEMAS}/spreadsheetml/2006/main" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>${list}</sheets></workbook>`,
      ],
    ],
    ['xl/_rels/workbook.xml.rels', relations(sheetRelations + relation('styles', 'styles', 'styles.xml'))],
    ['xl/styles.xml', [STYLES]],
    ...sheets.map((sheet, at): [string, Iterable<string>] => [`xl/worksheets/sheet${at + 1}.xml`, sheetXml(sheet)]),
  ];
}

import { strToU8, zipSync } from 'fflate';

export const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
export const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
export const row = (...cells) => `<row>${cells.join('')}</row>`;
export const HEADER = row(text('p'), text('d'));

/** A workbook's XML by path. `formats` are built-in ids or codes, and become styles 1, 2 and so on. */
export function workbookParts(sheets, { formats = [], strings = [], properties = '' } = {}) {
  const link = (id, kind, target) => `<Relationship Id="${id}" Type="http://x/${kind}" Target="${target}"/>`;
  const each = (list, write) => list.map(write).join('');
  const codes = each(formats, (code, i) =>
    typeof code === 'string' ? `<numFmt numFmtId="${164 + i}" formatCode="${code.replaceAll('"', '&quot;')}"/>` : '',
  );
  const styles = each(formats, (code, i) => `<xf numFmtId="${typeof code === 'string' ? 164 + i : code}"/>`);
  const list = each(
    sheets,
    ({ name = 'Jobs', state = 'visible' }, i) => `<sheet name="${name}" state="${state}" r:id="s${i}"/>`,
  );
  const links = each(sheets, (_, i) => link(`s${i}`, 'worksheet', `/xl/sheet${i}.xml`));
  return {
    'xl/workbook.xml': `<?xml version="1.0"?><workbook>${properties}<sheets>${list}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links}${link('a', 'styles', 'styles.xml')}${link('b', 'sharedStrings', 'strings.xml')}</Relationships>`,
    'xl/styles.xml': `<styleSheet><numFmts>${codes}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/>${styles}</cellXfs></styleSheet>`,
    'xl/strings.xml': `<sst>${each(strings, (item) => `<si>${item}</si>`)}</sst>`,
    ...Object.fromEntries(
      sheets.map(({ rows, after = '' }, i) => [
        `xl/sheet${i}.xml`,
        `<worksheet><sheetData>${rows}</sheetData>${after}</worksheet>`,
      ]),
    ),
  };
}

export function zip(parts, level = 1) {
  const files = Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]));
  return Buffer.from(zipSync(files, { level, mtime: '2027-01-01' }));
}

export const workbook = (sheets, options) => zip(workbookParts(sheets, options));

const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/;
const SIGNED_NUMBER = /^[+-](?:\d[\d.,]*|[.,]\d+)(?:e[+-]?\d+)?%?$/i;
/**
 * In many regions Excel splits on semicolons or tabs. It then takes no notice of a quote in mid-line, so these and
 * line breaks begin a new cell, which may be a formula.
 */
const CELL_START = /[;\t\r\n]/.source;
const FORMULA_AHEAD = /(?=(?:[^\S\t\r\n]|")*[=+\-@＝＋－＠])/.source;
const INNER_FORMULA = new RegExp(CELL_START + FORMULA_AHEAD, 'g');
const INNER_GUARD = new RegExp(`(?<=${CELL_START})'${FORMULA_AHEAD}`, 'g');

/** Text as one CSV cell, which no spreadsheet will run as a formula. */
export function csvCell(text: string): string {
  const inert = isFormula(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replace(INNER_FORMULA, "$&'").replaceAll('"', '""')}"` : inert;
}

/** A parsed cell without the apostrophes that `csvCell` adds. One that the text itself had in such a place goes too. */
export function withoutFormulaGuards(cell: string): string {
  const text = cell.replace(INNER_GUARD, '');
  return text.startsWith("'") && isFormula(text.slice(1)) ? text.slice(1) : text;
}

function isFormula(text: string): boolean {
  return FORMULA.test(text) && !SIGNED_NUMBER.test(text);
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Writes what `pattern` finds as `\u` escapes, which JSON reads back as the same text. */
export function escapeMatches(text: string, pattern: RegExp): string {
  const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(pattern, (found) => found.split('').map(escapeUnit).join(''));
}

/** Shows control and direction characters as escapes, so that text cannot steer a terminal. */
export function printable(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
  return escapeMatches(text, /[\u0000-\u001f\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g);
}

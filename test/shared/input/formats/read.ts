import { cellTexts } from '../../../../shared/input/formats/bytes.ts';
import { openTable } from '../../../../shared/input/formats/open.ts';
import { Diagnostics, InputError } from '../../../../shared/model/diagnostics.ts';

const headerScore = (cells) => ['p', 'd'].filter((name) => cells.some((cell) => cell.trim() === name)).length;

/** Reads a whole file whose required columns are `p` and `d`. */
export async function read(content, { key = 'jobs', ...options } = {}) {
  const diagnostics = new Diagnostics();
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  const { rows, ...table } = await openTable(key, bytes, { headerScore, reserve() {}, diagnostics, ...options });
  const result = { ...table, cells: [], lines: [], numbers: [], ...diagnostics };
  while (rows.next()) {
    result.cells.push(cellTexts(rows));
    result.lines.push(rows.line);
    result.numbers.push([...rows.isNumber.subarray(0, rows.count)]);
  }
  return result;
}

/** The diagnostic that stops the reading, if any. Other failures are thrown. */
export async function refusal(content, options) {
  try {
    await read(content, options);
  } catch (error) {
    if (error instanceof InputError) return error.diagnostic;
    throw error;
  }
}

import { encode } from '#platform/allocate';
import { idOf, type JobList } from '../../model/jobs.ts';
import { MIB } from '../../model/size-limits.ts';
import { csvCell } from '../../model/text.ts';
import { TextColumn } from '../../model/text-column.ts';
import { type Allocate, ByteWriter, putInteger, ROW_ROOM, wordsOf } from '../byte-writer.ts';
import { type Column, type ResultTable, ROWS_A_BLOCK } from '../tables/table.ts';
import { writeText, writeTexts } from './text-cells.ts';
import { amountWriter, type CellWriter, pointWriter, writeInteger } from './time-cells.ts';

/** Without it, Excel reads UTF-8 as the local code page. */
const BYTE_ORDER_MARK = '\ufeff';
const CHUNK_BYTES = MIB;
const USUAL_ROW_BYTES = 160;
const COMMA = 0x2c;
const LINE_FEED = 0x0a;

export function* csvChunks(table: ResultTable, jobs: JobList, allocate: Allocate): Generator<Uint8Array> {
  const { columns, header, rowCount } = table;
  const writers = columns.map((column) => cellWriter(column, jobs));
  const capacity = Math.min(CHUNK_BYTES + ROWS_A_BLOCK * ROW_ROOM, USUAL_ROW_BYTES * rowCount + 2 * ROW_ROOM);
  let out = new ByteWriter(allocate(capacity));
  let values: Float64Array[] | undefined;
  out.raw(`${BYTE_ORDER_MARK}${header.map(csvCell).join(',')}\n`);
  for (const { count, cells } of table.blocks()) {
    for (const { name, kind } of columns) {
      if (kind === 'id') prefetch(jobs.ids, cells[name], count);
      else if (kind === 'carried') prefetch(jobs.carried?.cells, cells[name], count);
    }
    values ??= columns.map(({ name }) => cells[name]);
    writeRows(out, writers, values, count);
    if (out.size < CHUNK_BYTES) continue;
    yield out.written();
    out = new ByteWriter(allocate(capacity));
  }
  if (out.size > 0) yield out.written();
}

/** Each cell ends in a comma, and the last of a row becomes a line end. */
function writeRows(out: ByteWriter, writers: CellWriter[], columns: Float64Array[], count: number): void {
  for (let at = 0; at < count; at++) {
    out.reserve(0);
    let { view, size } = out;
    for (let column = 0; column < writers.length; column++) {
      const value = columns[column][at];
      const write = writers[column];
      if (Number.isNaN(value)) view.setUint8(size++, COMMA);
      else if (write === writeInteger) {
        // Most cells are integers, which are worth sparing a call.
        size = putInteger(view, size, value);
        view.setUint8(size++, COMMA);
      } else {
        out.size = size;
        write(out, value);
        ({ view, size } = out);
      }
    }
    view.setUint8(size - 1, LINE_FEED);
    out.size = size;
  }
}

function cellWriter({ kind, words = [] }: Column, jobs: JobList): CellWriter {
  const { timeline, ids, carried, machines } = jobs;
  switch (kind) {
    case 'count':
      return writeInteger;
    case 'point':
      return pointWriter(timeline);
    case 'work':
      return amountWriter(timeline.workTicksPerUnit);
    case 'span':
      return amountWriter(timeline.ticksPerUnit);
    case 'weight':
      return amountWriter(jobs.weightScale);
    case 'id':
      if (ids === undefined) return (out, row) => out.integer(row + 1);
      return (out, row) => writeText(out, ids.bytes, ids.offsets[row], ids.offsets[row + 1]);
    case 'changedId':
      return (out, row) => {
        const id = encode(idOf(jobs, row));
        writeText(out, id, 0, id.length);
      };
    case 'carried': {
      const { bytes, offsets } = carried?.cells ?? new TextColumn(0);
      return (out, row) => writeTexts(out, bytes, offsets[row], offsets[row + 1]);
    }
    case 'machine': {
      let last = -1;
      let name: Uint8Array = new Uint8Array(0);
      return (out, machine) => {
        if (machine !== last) name = encode(machines[machine].name ?? '');
        last = machine;
        writeText(out, name, 0, name.length);
      };
    }
    case 'word': {
      const packed = words.map((word) => wordsOf(`${word},`));
      return (out, index) => out.words(packed[index]);
    }
  }
}

/** Keeps the compiler from dropping the reads of `prefetch`. */
const touched = new Int32Array(1);

/** Texts lie in file order, rows in running order. Touched in one tight loop, their cache misses overlap. */
function prefetch(texts: TextColumn | undefined, rows: Float64Array, count: number): void {
  if (texts === undefined) return;
  const { bytes, offsets } = texts;
  let sum = 0;
  for (let at = 0; at < count; at++) sum ^= bytes[offsets[rows[at] | 0]];
  touched[0] = sum;
}

import type { JobList } from '../../model/jobs.ts';
import { csvCell } from '../../model/text.ts';
import type { TextColumn } from '../../model/text-column.ts';
import { lateReason, type MachinePlan, type Plan } from '../../planning/plan.ts';
import { type Allocate, ByteWriter, ROW_ROOM, wordsOf } from './byte-writer.ts';
import { amountWriter, pointWriter } from './time-cells.ts';

const SCHEDULE_HEADER = 'position,id,start,end,processing_time,due_date,lateness,status';
const LATENESS_HEADER = 'id,processing_time,due_date,end,tardiness,reason,earliest_due_date';
const FRONTIER_HEADER = 'jobs,added_id,total_processing_time';
/** Without it, Excel reads UTF-8 as the local code page. */
const BYTE_ORDER_MARK = '\ufeff';
const CHUNK_BYTES = 1 << 20;
const ROWS_A_BLOCK = 256;
const COMMA = 0x2c;
const [ON_TIME, LATE, YES, NO] = ['on_time,', 'late,', 'yes,', 'no,'].map(wordsOf);
const REASONS = { overdue: wordsOf('overdue,'), too_long: wordsOf('too_long,'), overload: wordsOf('overload,') };

/** Writes a machine's rows `from` up to `to`. */
type BlockWriter = (out: ByteWriter, machine: MachinePlan, from: number, to: number) => void;

export function scheduleCsv(plan: Plan, allocate: Allocate): Iterable<Uint8Array> {
  const { jobs } = plan;
  const [writeStart, writeEnd, writeDue] = [0, 1, 2].map(() => pointWriter(jobs.timeline));
  const writeWork = amountWriter(jobs.timeline.workTicksPerUnit);
  const writeSpan = amountWriter(jobs.timeline.ticksPerUnit);
  const extras = extraColumns(jobs);
  const range = ({ rows, schedule }: MachinePlan): number[] => [
    0,
    plan.rejectsLateJobs ? schedule.onTimeCount : rows.length,
  ];

  return chunks(plan, allocate, SCHEDULE_HEADER + extras.header, range, (out, machine, from, to) => {
    const { rows, start, end, processing, due } = machine;
    prefetch(jobs, rows, from, to);
    for (let position = from; position < to; position++) {
      out.reserve(0);
      out.integer(position + 1);
      writeId(out, jobs.ids, rows[position]);
      writeStart(out, start[position]);
      writeEnd(out, end[position]);
      writeWork(out, processing[position]);
      if (due[position] === Number.POSITIVE_INFINITY) writeTwoEmpty(out);
      else {
        writeDue(out, due[position]);
        writeSpan(out, end[position] - due[position]);
      }
      out.words(position < machine.schedule.onTimeCount ? ON_TIME : LATE);
      extras.write?.(out, machine, rows[position]);
      out.endRow();
    }
  });
}

export function latenessCsv(plan: Plan, allocate: Allocate): Iterable<Uint8Array> {
  const { jobs } = plan;
  const [writeDue, writeEnd, writeOffer] = [0, 1, 2].map(() => pointWriter(jobs.timeline));
  const writeWork = amountWriter(jobs.timeline.workTicksPerUnit);
  const writeSpan = amountWriter(jobs.timeline.ticksPerUnit);
  const extras = extraColumns(jobs);
  const range = ({ rows, schedule }: MachinePlan): number[] => [schedule.onTimeCount, rows.length];

  return chunks(plan, allocate, LATENESS_HEADER + extras.header, range, (out, machine, from, to) => {
    const { rows, end, processing, due, offers } = machine;
    prefetch(jobs, rows, from, to);
    for (let position = from; position < to; position++) {
      out.reserve(0);
      writeId(out, jobs.ids, rows[position]);
      writeWork(out, processing[position]);
      writeDue(out, due[position]);
      if (plan.rejectsLateJobs) writeTwoEmpty(out);
      else {
        writeEnd(out, end[position]);
        writeSpan(out, end[position] - due[position]);
      }
      out.words(REASONS[lateReason(jobs, machine, position)]);
      writeOffer(out, offers[position - machine.schedule.onTimeCount]);
      extras.write?.(out, machine, rows[position]);
      out.endRow();
    }
  });
}

export function frontierCsv(plan: Plan, allocate: Allocate): Iterable<Uint8Array> {
  const { jobs } = plan;
  const writeWork = amountWriter(jobs.timeline.workTicksPerUnit);
  const writeMachine = machineWriter();
  const rows = new Uint32Array(ROWS_A_BLOCK);
  const totals = new Float64Array(ROWS_A_BLOCK);
  const range = ({ frontier }: MachinePlan): number[] => [0, frontier?.length ?? 0];

  return chunks(
    plan,
    allocate,
    FRONTIER_HEADER + (jobs.machines ? ',machine' : ''),
    range,
    (out, machine, from, to) => {
      const frontier = machine.frontier as Uint32Array;
      let total = from === 0 ? 0 : totals[ROWS_A_BLOCK - 1];
      for (let k = from; k < to; k++) {
        total += machine.processing[frontier[k]];
        totals[k - from] = total;
        rows[k - from] = machine.rows[frontier[k]];
      }
      prefetch(jobs, rows, 0, to - from);
      for (let k = from; k < to; k++) {
        out.reserve(0);
        out.integer(k + 1);
        writeId(out, jobs.ids, rows[k - from]);
        writeWork(out, totals[k - from]);
        if (jobs.machines) writeMachine(out, machine);
        out.endRow();
      }
    },
  );
}

function* chunks(
  { jobs, machines }: Plan,
  allocate: Allocate,
  header: string,
  rangeOf: (machine: MachinePlan) => number[],
  writeBlock: BlockWriter,
): Generator<Uint8Array> {
  const capacity = Math.min(CHUNK_BYTES, 64 * jobs.count) + Math.min(ROWS_A_BLOCK, jobs.count + 2) * ROW_ROOM;
  let out = new ByteWriter(allocate(capacity));
  out.raw(`${BYTE_ORDER_MARK}${header}\n`);
  for (const machine of machines) {
    const [first, end] = rangeOf(machine);
    for (let from = first; from < end; from += ROWS_A_BLOCK) {
      if (out.size >= CHUNK_BYTES) {
        yield out.written();
        out = new ByteWriter(allocate(capacity));
      }
      writeBlock(out, machine, from, Math.min(end, from + ROWS_A_BLOCK));
    }
  }
  yield out.written();
}

/** Keeps the compiler from dropping the reads of `prefetch`. */
const touched = new Int32Array(1);

/** Texts lie in file order, rows in running order. Touched in one tight loop, their cache misses overlap. */
function prefetch({ ids, carried }: JobList, rows: Uint32Array, from: number, to: number): void {
  for (const column of [ids, carried?.cells]) {
    if (column === undefined) continue;
    const { bytes, offsets } = column;
    let sum = 0;
    for (let i = from; i < to; i++) sum ^= bytes[offsets[rows[i]]];
    touched[0] = sum;
  }
}

function writeId(out: ByteWriter, ids: TextColumn | undefined, row: number): void {
  if (ids === undefined) out.integer(row + 1);
  else out.text(ids.bytes, ids.offsets[row], ids.offsets[row + 1]);
}

function writeTwoEmpty(out: ByteWriter): void {
  out.byte(COMMA);
  out.byte(COMMA);
}

function machineWriter(): (out: ByteWriter, machine: MachinePlan) => void {
  let last: MachinePlan | undefined;
  let name: Uint8Array = new Uint8Array(0);
  return (out, machine) => {
    if (machine !== last) name = Buffer.from(machine.name ?? '');
    last = machine;
    out.text(name, 0, name.length);
  };
}

interface ExtraColumns {
  readonly header: string;
  readonly write?: (out: ByteWriter, machine: MachinePlan, row: number) => void;
}

/** The optional and carried columns, which follow the fixed ones in the schedule and the lateness file. */
function extraColumns(jobs: JobList): ExtraColumns {
  const { machines, weight, required, release, carried } = jobs;
  const optional = { machine: machines, weight, required, release_date: release };
  const names = Object.entries(optional).flatMap(([name, column]) => (column === undefined ? [] : name));
  // A reader that looks columns up by name must find ours, so a carried `status` becomes `input_status`.
  const taken = new Set([...`${SCHEDULE_HEADER},${LATENESS_HEADER}`.split(','), ...names]);
  for (let name of carried?.headers ?? []) {
    while (taken.has(name)) name = `input_${name}`;
    taken.add(name);
    names.push(name);
  }
  if (names.length === 0) return { header: '' };

  const writeMachine = machineWriter();
  const writeWeight = amountWriter(jobs.weightScale);
  const writeRelease = pointWriter(jobs.timeline);
  return {
    header: `,${names.map(csvCell).join(',')}`,
    write(out, machine, row): void {
      if (machines) writeMachine(out, machine);
      if (weight) writeWeight(out, weight[row]);
      if (required) out.words(required[row] ? YES : NO);
      if (release) writeRelease(out, release[row]);
      if (carried) out.texts(carried.cells.bytes, carried.cells.offsets[row], carried.cells.offsets[row + 1]);
    },
  };
}

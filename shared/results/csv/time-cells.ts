import { decimalsShown, formatAmount, formatOffset, MS_PER, type Timeline, type Zone } from '../../model/time.ts';
import { type ByteWriter, type Words, wordsOf } from '../byte-writer.ts';

/** Writes a number of ticks as one cell, just as `formatAmount` or `formatPoint` would, without making a string. */
export type CellWriter = (out: ByteWriter, ticks: number) => void;

const [COMMA, MINUS, POINT, COLON] = [0x2c, 0x2d, 0x2e, 0x3a];

export const writeInteger: CellWriter = (out, ticks) => out.integer(ticks);

export function amountWriter(ticksPerUnit: number): CellWriter {
  if (ticksPerUnit === 1) return writeInteger;
  const decimals = decimalsShown(ticksPerUnit);
  const shown = Number(`1e${decimals}`);
  if (shown !== ticksPerUnit && ticksPerUnit * shown > Number.MAX_SAFE_INTEGER) {
    return (out, ticks) => out.raw(`${formatAmount(ticks, ticksPerUnit)},`);
  }
  return (out, ticks) => {
    if (ticks < 0) out.byte(MINUS);
    const size = Math.abs(ticks);
    const whole = Math.floor(size / ticksPerUnit);
    const rest = size - whole * ticksPerUnit;
    out.integer(whole, rest === 0 ? COMMA : POINT);
    if (rest !== 0) out.fraction(shown === ticksPerUnit ? rest : Math.round((rest * shown) / ticksPerUnit), decimals);
  };
}

export function pointWriter({ zone, ticksPerUnit }: Timeline): CellWriter {
  return zone === undefined ? amountWriter(ticksPerUnit) : dateWriter(zone);
}

/** Rows come in order of time, so each column keeps the day and the offset of its last cell. */
function dateWriter(zone: Zone): CellWriter {
  let lastDay = Number.NaN;
  let lastOffset = Number.NaN;
  let dayText: Words = wordsOf('');
  let offsetText: Words = dayText;
  return (out, instant) => {
    const offset = zone.offsetAt(instant);
    const day = Math.floor((instant + offset) / MS_PER.days);
    if (day !== lastDay) dayText = wordsOf(new Date(day * MS_PER.days).toISOString().slice(0, -13));
    if (offset !== lastOffset) offsetText = wordsOf(`${formatOffset(offset)},`);
    lastDay = day;
    lastOffset = offset;
    const milliseconds = (instant + offset - day * MS_PER.days) | 0;
    const seconds = (milliseconds / 1000) | 0;
    out.words(dayText);
    out.pair((seconds / 3600) | 0, COLON);
    out.pair(((seconds / 60) | 0) % 60, COLON);
    out.pair(seconds % 60, POINT);
    if (milliseconds % 1000 === 0) out.size--;
    else out.raw(String(milliseconds % 1000).padStart(3, '0'));
    out.words(offsetText);
  };
}

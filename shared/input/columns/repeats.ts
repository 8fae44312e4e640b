import type { TextColumn } from '../../model/text-column.ts';

/** Calls `onRepeat` for each entry that equals an earlier one, with the first of them. */
export function findRepeats(column: TextColumn, onRepeat: (index: number, first: number) => void): void {
  if (isAscending(column)) return;
  const hashes = hashesOf(column);
  const slotBits = 33 - Math.clz32(column.count);
  const indexMask = 2 ** (slotBits - 1) - 1;
  const slotMask = 2 ** slotBits - 1;
  // A slot holds an entry's number in its low bits and part of its hash above, so few misses touch the text.
  const slots = new Int32Array(slotMask + 1);
  for (let index = 0; index < column.count; index++) {
    const tag = hashes[index] & ~indexMask;
    for (let slot = hashes[index] & slotMask; ; slot = (slot + 1) & slotMask) {
      const held = slots[slot];
      if (held === 0) slots[slot] = tag | (index + 1);
      else if ((held & ~indexMask) !== tag || !areEqual(column, index, (held & indexMask) - 1)) continue;
      else onRepeat(index, (held & indexMask) - 1);
      break;
    }
  }
}

/** By length and then by bytes, as running numbers are. That rules out repeats far more cheaply than a table does. */
function isAscending({ bytes, offsets, count }: TextColumn): boolean {
  for (let index = 1; index < count; index++) {
    const before = offsets[index - 1];
    const from = offsets[index];
    const length = offsets[index + 1] - from;
    let lead = length - (from - before);
    for (let i = 0; lead === 0 && i < length; i++) lead = bytes[from + i] - bytes[before + i];
    if (lead <= 0) return false;
  }
  return true;
}

/** FNV-1a with a final mix, seeded anew each time so that no file is slow by design. */
function hashesOf({ bytes, offsets, count }: TextColumn): Int32Array {
  const seed = (Math.random() * 2 ** 32) | 0;
  const hashes = new Int32Array(count);
  for (let index = 0; index < count; index++) {
    let hash = seed;
    for (let at = offsets[index]; at < offsets[index + 1]; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
    hashes[index] = hash ^ (hash >>> 13);
  }
  return hashes;
}

function areEqual({ bytes, offsets }: TextColumn, one: number, other: number): boolean {
  const length = offsets[one + 1] - offsets[one];
  if (length !== offsets[other + 1] - offsets[other]) return false;
  for (let i = 0; i < length; i++) if (bytes[offsets[one] + i] !== bytes[offsets[other] + i]) return false;
  return true;
}

import { Buffer } from 'node:buffer';

export { isUtf8 } from 'node:buffer';

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function textOf(bytes: Uint8Array, start: number, end: number): string {
  return asBuffer(bytes).toString('utf8', start, end);
}

/** One character a byte, so that a regular expression can search bytes. */
export function binaryTextOf(bytes: Uint8Array): string {
  return asBuffer(bytes).toString('latin1');
}

export function indexOfByte(bytes: Uint8Array, byte: number): number {
  return asBuffer(bytes).indexOf(byte);
}

export function utf8Length(text: string): number {
  return Buffer.byteLength(text);
}

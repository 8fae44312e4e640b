/** Bytes whose content does not matter, which spares clearing them. */
export const allocate = (size: number): Uint8Array => Buffer.allocUnsafeSlow(size);

export const encode = (text: string): Uint8Array => Buffer.from(text);

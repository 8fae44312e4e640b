export const allocate = (size: number): Uint8Array => new Uint8Array(size);

export const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

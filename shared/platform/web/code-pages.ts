/** Decodes one text, chunk by chunk. A call without a chunk ends it. */
export type Decoder = (chunk?: Uint8Array) => string;

/** Windows' numbers for the code pages that browsers know by name. */
const NAMES: Record<string, string> = {
  cp932: 'shift_jis',
  cp936: 'gbk',
  cp949: 'euc-kr',
  cp950: 'big5',
  cp874: 'windows-874',
};
const REPLACEMENT = 0xfffd;

export function decoderFor(encoding: string): Decoder | undefined {
  if (/^utf-32[lb]e$/.test(encoding)) return utf32Decoder(encoding === 'utf-32le');
  try {
    const decoder = new TextDecoder(NAMES[encoding.toLowerCase()] ?? encoding);
    return (chunk) => decoder.decode(chunk, { stream: chunk !== undefined });
  } catch {
    return undefined;
  }
}

function utf32Decoder(isLittleEndian: boolean): Decoder {
  let point = 0;
  let place = 0;
  return (chunk = new Uint8Array(0)) => {
    let text = '';
    for (const byte of chunk) {
      point += byte * 256 ** (isLittleEndian ? place : 3 - place);
      if (++place < 4) continue;
      text += String.fromCodePoint(point > 0x10ffff ? REPLACEMENT : point);
      point = place = 0;
    }
    return text;
  };
}

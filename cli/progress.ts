import { printable } from '../shared/model/text.ts';

export interface Progress {
  /** Counts one more file. */
  advance(key: string): void;
  /** Says how the file in hand is getting on. */
  remark(text: string): void;
  finish(): void;
}

const CLEAR_LINE = '\r\u001b[K';

/** One line on standard error, and only on a terminal, so that logs and pipes stay clean. */
export function progress(total: number, stream: NodeJS.WriteStream = process.stderr): Progress {
  let done = 0;
  const show = (text: string): void => {
    if (stream.isTTY) stream.write(CLEAR_LINE + text.slice(0, (stream.columns || 80) - 1));
  };
  show(`0/${total}`);
  return {
    advance: (key) => show(`${++done}/${total} ${printable(key)}`),
    remark: (text) => show(`${done}/${total} ${printable(text)}`),
    finish: () => show(''),
  };
}

import { escapeMatches } from '../../shared/model/text.ts';

/** Empty for anything but a JSON object. A syntax error would quote the text, which must stay out of logs. */
export function parseObject(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}

/** SQS and SNS refuse some characters that a key may hold. */
export function asciiJson(value: unknown): string {
  return escapeMatches(JSON.stringify(value), /[^ -~]/g);
}

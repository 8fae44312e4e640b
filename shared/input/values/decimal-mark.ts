import { quote } from '../../model/diagnostics.ts';
import { offering } from '../remedies.ts';
import { type DecimalMark, isDecimal } from './decimal.ts';
import type { ValueColumn } from './value-column.ts';

interface Evidence {
  /** From the first number that only one mark can read, such as 1,5 or 1,200.5. */
  mark?: DecimalMark;
  /** The first that both can read, differently: 1,200. */
  unclear?: { readonly text: string; readonly row: number };
}

/** Where the separator tells the region: no comma-separated file has decimal commas unquoted, and so on. */
const USUAL_MARK: Record<string, DecimalMark> = { ', ,': '.', '; ,': ',' };

const POINT = { decimalMark: '.' } as const;
const COMMA = { decimalMark: ',' } as const;

/** Settles each column's decimal mark: by the setting, its own cells, the other columns, then the separator. */
export function decimalMarks(
  columns: readonly ValueColumn[],
  setting: DecimalMark | undefined,
  separator: string | undefined,
): Map<ValueColumn, DecimalMark> {
  if (setting !== undefined) return new Map(columns.map((column) => [column, setting]));
  const evidence = columns.map(evidenceIn);
  const seen = new Set(evidence.flatMap(({ mark }) => mark ?? []));
  const fileMark = seen.size === 1 ? [...seen][0] : undefined;
  return new Map(
    columns.map((column, i) => [column, evidence[i].mark ?? fileMark ?? bySeparator(column, evidence[i], separator)]),
  );
}

function evidenceIn(column: ValueColumn): Evidence {
  const evidence: Evidence = {};
  column.someText((text, row, isNumber) => {
    const number = isNumber ? undefined : /[\d' ’]*[.,][\d.,]*\d/.exec(text)?.[0].trim();
    if (number === undefined || /[:T]/.test(text)) return false;
    const withPoint = isDecimal(number, '.');
    if (withPoint !== isDecimal(number, ',')) evidence.mark = withPoint ? '.' : ',';
    else if (withPoint) evidence.unclear ??= { text: number, row };
    return evidence.mark !== undefined;
  });
  return evidence;
}

function bySeparator(column: ValueColumn, { unclear }: Evidence, separator: string | undefined): DecimalMark {
  if (unclear === undefined) return '.';
  const { text, row } = unclear;
  const sign = text.includes(',') ? ',' : '.';
  if (sign === '.' && (separator === ',' || separator === undefined)) return '.';
  const usual = USUAL_MARK[`${separator} ${sign}`];
  const asWhole = text.replace(sign, '');
  const asFraction = String(Number(text.replace(sign, '.')));
  if (usual === undefined) {
    const remedy = `may mean ${asWhole} or ${asFraction}, and no other number tells. Set decimalMark to "." or ","`;
    const { message, choices } = offering(remedy, separator === ';' ? [COMMA, POINT] : [POINT, COMMA]);
    column.reject(row, text, 'ambiguous_number', message, choices);
    return '.';
  }
  const message = `${quote(text)} was read as ${usual === sign ? asFraction : asWhole}, as is usual in files separated by "${separator}". Set decimalMark to confirm or change that`;
  const told = offering(message, usual === ',' ? [COMMA, POINT] : [POINT, COMMA]);
  column.warnOnce(row, 'assumed_decimal_mark', told.message, told.choices);
  return usual;
}

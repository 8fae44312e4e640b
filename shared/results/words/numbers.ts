/** ",000" to ",999", each made when it is first needed. */
const GROUPS = new Array<string | undefined>(1000).fill(undefined);

/** Groups thousands, and keeps two decimals or three significant digits. `Intl` is too slow to start. */
export function number(value: number): string {
  if (Number.isSafeInteger(value)) return wholeNumber(value);
  const rounded = Number(Math.abs(value) < 1 ? value.toPrecision(3) : value.toFixed(2));
  return grouped(String(rounded));
}

/** Most numbers of a page are whole, and need no regular expression. */
function wholeNumber(value: number): string {
  if (value < 0) return `-${wholeNumber(-value)}`;
  if (value < 1000) return `${value | 0}`;
  const thousands = Math.floor(value / 1000);
  const rest = value - 1000 * thousands;
  GROUPS[rest] ??= `,${String(rest).padStart(3, '0')}`;
  return wholeNumber(thousands) + GROUPS[rest];
}

export function grouped(decimal: string): string {
  if (decimal.length < 4) return decimal;
  return decimal.replace(/\d{4,}(?=\.|$)/, (digits, at) =>
    decimal[at - 1] === '.' ? digits : digits.replace(/\B(?=(\d{3})+$)/g, ','),
  );
}

export function counted(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** The first few by name, and how many more there are. */
export function someOf<Item>(items: readonly Item[], name: (item: Item) => string, most = 10): string {
  const more = items.length > most ? ` and ${items.length - most} more` : '';
  return items.slice(0, most).map(name).join(', ') + more;
}

/** Such as "a, b and c". */
export function listed(items: readonly unknown[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : `${items[0]}`;
}

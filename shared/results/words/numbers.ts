/** Groups thousands, and keeps two decimals or three significant digits. `Intl` is too slow to start. */
export function number(value: number): string {
  const rounded = Number(Math.abs(value) < 1 ? value.toPrecision(3) : value.toFixed(2));
  return grouped(String(rounded));
}

export function grouped(decimal: string): string {
  return decimal.replace(/\d{4,}(?=\.|$)/, (digits, at) =>
    decimal[at - 1] === '.' ? digits : digits.replace(/\B(?=(\d{3})+$)/g, ','),
  );
}

export function counted(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
}

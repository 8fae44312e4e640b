const NO_VALUE =
  /^(?:[-–—]{0,4}|n\/?a|n\/d|[nk]\. ?a\.|<na>|nil|\(?(?:null|none|blank|empty|leer|vide)\)?|nan|nat|undefined|\\n)$/i;

/** What exports write in place of an empty cell. */
export function meansEmpty(text: string): boolean {
  return text.length <= 9 && NO_VALUE.test(text);
}

/** What stands in place of a due date for a job that is wanted as soon as possible. */
export function meansAsap(text: string): boolean {
  return text.length <= 8 && /^a\.?s\.?a\.?p\.?$/i.test(text);
}

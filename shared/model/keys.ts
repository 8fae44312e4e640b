export const SETTINGS_FILE = '_settings.json';

/** False for folders, hidden files and what hidden folders hold, Excel's lock files, and settings. */
export function isJobFileKey(key: string): boolean {
  const parts = key.split('/');
  const name = parts[parts.length - 1];
  const isHidden = parts.some((part) => part.startsWith('.') && part !== '.' && part !== '..');
  return name !== '' && name !== SETTINGS_FILE && !name.startsWith('~$') && !isHidden;
}

/** Where a file's settings may be, nearest first. */
export function settingsKeysFor(key: string): string[] {
  const keys = [SETTINGS_FILE];
  for (let slash = key.indexOf('/'); slash >= 0; slash = key.indexOf('/', slash + 1)) {
    keys.unshift(key.slice(0, slash + 1) + SETTINGS_FILE);
  }
  return keys;
}

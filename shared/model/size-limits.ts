export const KIB = 2 ** 10;
export const MIB = 2 ** 20;

/** What one job file may hold. docs/formats.md states the same figures. */
export const LIMITS = {
  /** A file as stored, unzipped, and as UTF-8. Under 2 GiB, so that offsets fit an Int32Array. */
  textBytes: 1280 * MIB,
  jobs: 12_000_000,
  machines: 100_000,
  /** Identical machines in one pool. */
  poolSize: 1000,
  /** Room for the longest cell that Excel can hold. */
  cellBytes: 128 * KIB,
  columns: 1024,
  /** Rows searched for the header. */
  titleRows: 100,
  /** Depth of JSON arrays and objects. */
  nesting: 64,
  calendarYears: 100,
  settingsBytes: MIB,
  /** The XML that is read from one workbook, unzipped. */
  workbookBytes: 512 * MIB,
  sheets: 1000,
  /** What a sheet of Excel holds under its header. */
  sheetRows: 1_048_575,
} as const;

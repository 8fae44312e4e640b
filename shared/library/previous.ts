import { tidyName } from '../input/columns/machine-names.ts';
import { csvCell } from '../model/text.ts';
import { isDate, type Unit } from '../model/time.ts';
import type { EarlierResult, PreviousSource } from '../previous-result.ts';
import { RESULT_FILES } from '../results/file-names.ts';
import type { FileResult } from '../results/result.ts';
import { isObject } from './options.ts';

type Point = number | Date | string;

interface PreviousEntry {
  readonly job?: { readonly id?: string | number; readonly machine?: string };
  readonly id?: string;
  readonly machine?: string;
  readonly machineNumber?: number;
  readonly start?: Point;
  readonly end?: Point;
  readonly status?: string;
  readonly promisedEnd?: Point;
}

/** What is read of a result of `plan` or `schedule`. */
interface PreviousObjects {
  readonly status: string;
  readonly unit?: Unit;
  readonly schedule?: readonly PreviousEntry[];
  readonly late?: readonly PreviousEntry[];
}

export type PreviousResult = PreviousObjects | FileResult;

const HEADER = 'id,machine,machine_number,start,end,status,promised_end\n';

/** Either kind of result is read as the files that it stands for. */
export function sourceOfPrevious(previous: PreviousResult | undefined): PreviousSource | undefined {
  if (previous === undefined || previous === null) return undefined;
  const isFileResult = isObject(previous) && isObject(previous.summary) && Array.isArray(previous.files);
  if (!isFileResult && !(isObject(previous) && typeof previous.status === 'string')) {
    throw new TypeError('previous must be a result of plan, schedule or solveFile.');
  }
  const earlier = isFileResult ? ofFiles(previous as FileResult) : ofObjects(previous as PreviousObjects);
  return { isNamed: true, find: () => earlier };
}

function ofFiles({ summary, files }: FileResult): EarlierResult {
  return {
    summary,
    async read(path: string): Promise<Uint8Array | undefined> {
      const chunks = files.find(({ name }) => name === path)?.chunks?.();
      return chunks && new Uint8Array(await new Blob([...chunks] as Uint8Array<ArrayBuffer>[]).arrayBuffer());
    },
  };
}

function ofObjects({ unit, schedule, late = [] }: PreviousObjects): EarlierResult | undefined {
  if (!Array.isArray(schedule)) return undefined;
  const rejected = late.filter(({ end }) => end === undefined).map((entry) => ({ ...entry, status: 'rejected' }));
  return {
    summary: { status: 'feasible', unit, source: { key: '' }, files: { schedule: RESULT_FILES.schedule } },
    read: () => new TextEncoder().encode(HEADER + [...schedule, ...rejected].map(lineOf).join('')),
  };
}

function lineOf({ job, id, machine, machineNumber, start, end, status, promisedEnd }: PreviousEntry): string {
  const cells = [
    id ?? job?.id,
    machine ?? tidyName(String(job?.machine ?? '')),
    machineNumber,
    start,
    end,
    status,
    promisedEnd,
  ];
  return `${cells.map((value) => csvCell(isDate(value) ? value.toISOString() : String(value ?? ''))).join(',')}\n`;
}

import { closeSync, openSync, writeSync } from 'node:fs';

export interface Recipe {
  readonly count: number;
  readonly longest: number;
  readonly shape?: 'sorted' | 'reversed' | 'all-equal' | 'all-late';
  readonly weights?: 'unrelated' | 'correlated';
  /** Each job may be late by up to this share of the total work, unless due-date order needs more. */
  readonly slack?: number;
  /** Due dates are so many times nearer, as so many machines share the work. */
  readonly machines?: number;
  readonly seed?: number;
}

export interface Columns {
  readonly processing: Float64Array;
  readonly due: Float64Array;
  readonly weight?: Float64Array;
  readonly limit?: Float64Array;
}

/** Seeded whole numbers from 0 up to a limit. */
export function randomBelow(seed: number): (limit: number) => number {
  let state = seed;
  return (limit: number): number => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return Math.floor((((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32) * limit);
  };
}

/** Lengths are uniform up to the longest, and due dates between 10% and 70% of the total work. */
export function generate({ count, longest, shape, weights, slack, machines = 1, seed = 1968 }: Recipe): Columns {
  const below = randomBelow(seed);
  const processing = new Float64Array(count).map(() => (shape === 'all-equal' ? longest : 1 + below(longest)));
  const work = Math.floor(processing.reduce((a, b) => a + b, 0) / machines);
  const due = processing.map((length) => {
    if (shape === 'all-equal') return Math.floor(work / 2);
    return shape === 'all-late' ? below(length) : Math.floor(work / 10) + below(work * 0.6);
  });
  if (shape === 'sorted' || shape === 'reversed') due.sort();
  if (shape === 'reversed') due.reverse();
  const weigh = (length: number): number => (weights === 'correlated' ? length + 1 + below(20) : 1 + below(100));
  const weight = weights && processing.map(weigh);
  const limit =
    slack === undefined
      ? undefined
      : keepable(
          processing,
          due.map((date) => date + below(slack * work)),
        );
  return { processing, due, weight, limit };
}

/** Raised beforehand, so that every contestant gets the same problem. */
function keepable(processing: Float64Array, limit: Float64Array): Float64Array {
  let clock = 0;
  for (const job of [...limit.keys()].sort((a, b) => limit[a] - limit[b])) {
    clock += processing[job];
    limit[job] = Math.max(limit[job], clock);
  }
  return limit;
}

interface Layout {
  readonly header: string;
  line(job: number, length: number, due: number): string;
}

export const CALENDAR_SETTINGS = {
  start: '2027-01-04T00:00',
  timeZone: 'Europe/Berlin',
  calendar: {
    weekly: Object.fromEntries(['mon', 'tue', 'wed', 'thu', 'fri'].map((day) => [day, ['06:00-12:00', '12:30-22:00']])),
    closed: ['2027-05-06', '2027-12-24'],
  },
};

export const MACHINES = 10_000;
const FIRST_DAY = Date.parse(`${CALENDAR_SETTINGS.start}Z`);
const WORKING_SECONDS_A_DAY = 15.5 * 3600;

/** Every due time falls between 06:00 and 21:30 of a weekday, so none is lost in a clock change. */
function dateAfter(workingSeconds: number): string {
  const workdays = Math.floor(workingSeconds / WORKING_SECONDS_A_DAY);
  const days = workdays + 2 * Math.floor(workdays / 5);
  const seconds = days * 86_400 + 6 * 3600 + (workingSeconds % WORKING_SECONDS_A_DAY);
  return new Date(FIRST_DAY + seconds * 1000).toISOString().slice(0, 19).replace('T', ' ');
}

export const LAYOUTS = {
  plain: { header: 'id,processing_time,due_date', line: (job, length, due) => `J${job},${length},${due}` },
  jsonl: { header: '', line: (job, length, due) => `{"id":"J${job}","processing_time":${length},"due_date":${due}}` },
  weights: { header: 'id,p,d,weight', line: (job, length, due) => `J${job},${length},${due},${1 + (job % 97)}` },
  releases: {
    header: 'id,p,d,release',
    line: (job, length, due) => `J${job},${length},${due},${due - length - (job % 4999)}`,
  },
  dates: {
    header: 'id,Duration (seconds),due_date',
    line: (job, length, due) => `J${job},${length},${dateAfter(due)}`,
  },
  quoted: {
    header: 'id,processing_time,due_date,customer,part',
    line: (job, length, due) => `"J${job}",${length},${due},"Works ${job % 997}, Süd","${job % 40}"" flange"`,
  },
  machines: {
    header: 'id,processing_time,due_date,machine',
    line: (job, length, due) => `J${job},${length},${Math.floor(due / MACHINES)},M${job % MACHINES}`,
  },
} satisfies Record<string, Layout>;

export function writeJobFile(path: string, recipe: Recipe, layout: Layout = LAYOUTS.plain): string {
  const { processing, due } = generate(recipe);
  const file = openSync(path, 'w');
  let text = `${layout.header}\n`;
  for (let job = 0; job < recipe.count; job++) {
    text += `${layout.line(job, processing[job], due[job])}\n`;
    if (text.length < 2 ** 20) continue;
    writeSync(file, text);
    text = '';
  }
  writeSync(file, text);
  closeSync(file);
  return path;
}

import type { Problem } from '../core/problem.ts';
import { endAfter } from '../core/sequencing/timing.ts';
import { indicesWhere } from '../core/support/columns.ts';
import { commitmentOf, type JobList } from '../model/jobs.ts';

/** The jobs of one machine or pool whose times are settled before any solving. */
export interface Prefixes {
  /** What each machine does first: its running job, its frozen jobs, and the pins that come between them. */
  readonly prefixes: readonly (readonly number[])[];
  /** When each of those and each other pinned job ends, in working time. NaN for the rest. */
  readonly ends: Float64Array;
}

/** One machine's settled jobs, before they are put in order. */
interface Claims {
  running?: number;
  readonly frozen: number[];
  readonly pins: number[];
  /** When the running job and the pins so far are done. */
  freeAt: number;
}

/**
 * Undefined if no job is running, frozen or pinned. The reader has made sure that running and pinned jobs fit.
 * `turns` gives each job's place in the previous plan.
 */
export function prefixesOf(
  jobs: JobList,
  rows: Uint32Array,
  problem: Problem,
  turns: Uint32Array,
): Prefixes | undefined {
  const { running, fixed, previous } = jobs;
  if (!running && !fixed && !previous?.frozen) return undefined;
  const { processing, machineCount = 1 } = problem;
  const [started, pins, frozen] = ['running', 'pinned', 'frozen'].map((kind) =>
    [...indicesWhere(rows.length, (job) => commitmentOf(jobs, rows[job]) === kind)].sort((a, b) => turns[a] - turns[b]),
  );
  if (started.length + pins.length + frozen.length === 0) return undefined;

  const machines = Array.from({ length: machineCount }, (): Claims => ({ frozen: [], pins: [], freeAt: 0 }));
  const previousOf = (job: number): Claims | undefined => machines[(previous?.machineNumber[rows[job]] ?? 0) - 1];
  /** Its previous machine if that will do, or else the one where it delays the fewest frozen jobs. */
  const machineFor = (job: number, willDo: (machine: Claims) => boolean): Claims => {
    const own = previousOf(job);
    if (own && willDo(own)) return own;
    return machines.filter(willDo).reduce((best, other) => (other.frozen.length < best.frozen.length ? other : best));
  };
  for (const job of frozen) previousOf(job)?.frozen.push(job);
  // Those that can stay where they were choose first.
  const stays = (job: number): boolean =>
    previousOf(job) !== undefined && started.find((other) => previousOf(other) === previousOf(job)) === job;
  for (const job of [...started.filter(stays), ...started.filter((each) => !stays(each))]) {
    const machine = machineFor(job, (each) => each.running === undefined);
    machine.running = job;
    machine.freeAt = processing[job];
  }
  const ends = new Float64Array(rows.length).fill(Number.NaN);
  const startOf = (pin: number): number => ends[pin] - processing[pin];
  for (const pin of pins) ends[pin] = endAfter(problem, pin, 0);
  for (const pin of pins.sort((a, b) => startOf(a) - startOf(b) || ends[a] - ends[b])) {
    const machine = machineFor(pin, ({ freeAt }) => freeAt <= startOf(pin));
    machine.pins.push(pin);
    machine.freeAt = ends[pin];
  }

  const prefixes = machines.map((machine) => {
    const prefix: number[] = [];
    let clock = 0;
    const run = (job: number): void => {
      prefix.push(job);
      ends[job] = clock = endAfter(problem, job, clock);
    };
    if (machine.running !== undefined) run(machine.running);
    const waiting = machine.pins.toReversed();
    const isWhereItWas = (pin: number): boolean =>
      previousOf(pin) === machine && previous?.start[rows[pin]] === fixed?.[rows[pin]];
    for (const job of machine.frozen) {
      const goesBefore = (pin: number): boolean =>
        endAfter(problem, job, clock) > startOf(pin) || (isWhereItWas(pin) && turns[pin] < turns[job]);
      while (waiting.length > 0 && goesBefore(waiting[waiting.length - 1])) run(waiting.pop() as number);
      run(job);
    }
    return prefix;
  });
  return { prefixes, ends };
}

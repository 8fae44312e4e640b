// Running, frozen and pinned jobs leave nothing to choose. The solvers see each as a required job without slack, so
// that their schedules and bounds hold as they are.
import type { Problem } from '../core/problem.ts';
import { endAfter } from '../core/sequencing/timing.ts';
import { indicesWhere, subproblem } from '../core/support/columns.ts';
import { flagsAt, gather, gatherIndices, invert } from '../core/support/indices.ts';
import { inOrderOf } from '../core/support/sort.ts';
import type { JobTimes } from './evaluate.ts';
import type { Prefixes } from './prefixes.ts';

const NONE = -1;

export interface Commitments extends Prefixes {
  /** For each machine, the job that stands for its whole prefix in the problem. Negative if that takes no time. */
  readonly standIns: readonly number[];
  /** When each machine is through with its prefix, in working time, and the first of those times. */
  readonly freeAt: readonly number[];
  readonly firstFree: number;
  readonly lateJobs: Uint32Array;
  readonly lateWeight: number;
}

interface Jobs {
  readonly times: JobTimes;
  readonly rows: Uint32Array;
  readonly problem: Problem;
}

/** Renumbers the jobs, so that the problem's come first. The other jobs of the prefixes are not in it. */
export function withCommitments(
  { times, rows, problem }: Jobs,
  { prefixes, ends }: Prefixes,
): Jobs & { commitments: Commitments } {
  const count = rows.length;
  const freeAt = prefixes.map((prefix) => (prefix.length > 0 ? ends[prefix[prefix.length - 1]] : 0));
  const standIns = prefixes.map((prefix, machine) => (freeAt[machine] > 0 ? prefix[prefix.length - 1] : NONE));
  const firstFree = Math.min(...freeAt);
  const isHidden = flagsAt(count, prefixes.flat());
  const processing = problem.processing.slice();
  const release = problem.release?.slice();
  for (const job of standIns.filter((each) => each !== NONE)) {
    isHidden[job] = 0;
    processing[job] = ends[job];
    if (release) release[job] = 0;
  }
  const required = new Uint8Array(count).map((_, job) => +(problem.required?.[job] || !Number.isNaN(ends[job])));
  // A job of no length could otherwise be on time by going before a prefix.
  const dueOf = (time: number, job: number): number =>
    processing[job] === 0 && time < firstFree ? Math.min(time, -1) : time;
  const due = problem.due.map((time, job) => (Number.isNaN(ends[job]) ? dueOf(time, job) : ends[job]));

  const solved = inOrderOf(
    due,
    indicesWhere(count, (job) => !isHidden[job]),
  );
  const order = Uint32Array.from([...solved, ...indicesWhere(count, (job) => isHidden[job])]);
  const indexOf = invert(order);
  const isLate = (job: number): boolean => ends[job] > problem.due[job] || endAfter(problem, job, 0) > problem.due[job];
  const late = indicesWhere(count, (job) => !Number.isNaN(ends[job]) && isLate(job));
  return {
    times: inOrder(times, order),
    rows: gatherIndices(rows, order),
    problem: {
      ...subproblem({ ...problem, processing, due, release, required }, solved),
      machineCount: problem.machineCount,
    },
    commitments: {
      prefixes: prefixes.map((prefix) => prefix.map((job) => indexOf[job])),
      ends: gather(ends, order),
      standIns: standIns.map((job) => (job === NONE ? NONE : indexOf[job])),
      freeAt,
      firstFree,
      lateJobs: gatherIndices(indexOf, late),
      lateWeight: late.reduce((total, job) => total + (problem.weight?.[job] ?? 1), 0),
    },
  };
}

function inOrder({ machine, processing, due, release }: JobTimes, order: Uint32Array): JobTimes {
  return {
    machine,
    processing: gather(processing, order),
    due: gather(due, order),
    release: release && { points: gather(release.points, order), work: gather(release.work, order) },
  };
}

export function isCommitted(commitments: Commitments | undefined, job: number): boolean {
  return commitments !== undefined && !Number.isNaN(commitments.ends[job]);
}

/** The solvers' sequences with every job in them, each on the machine whose prefix it begins with. */
export function withPrefixes(
  commitments: Commitments | undefined,
  sequences: readonly Uint32Array[],
): readonly Uint32Array[] {
  if (commitments === undefined) return sequences;
  const { prefixes, standIns, freeAt, firstFree } = commitments;
  const rests = new Map<number, Uint32Array>();
  const unplaced: Uint32Array[] = [];
  // Only jobs of no length can be ahead of a stand-in.
  let ahead: number[] = [];
  const machineOf = new Map(standIns.map((job, machine) => [job, machine]));
  for (const [number, sequence] of sequences.entries()) {
    const at = sequence.findIndex((job) => machineOf.has(job));
    if (at >= 0) {
      rests.set(machineOf.get(sequence[at]) as number, sequence.subarray(at + 1));
      ahead = [...ahead, ...sequence.subarray(0, at)];
    } else if (standIns[number] === NONE) rests.set(number, sequence);
    else unplaced.push(sequence);
  }
  const first = freeAt.indexOf(firstFree);
  return prefixes.map((prefix, machine) =>
    Uint32Array.from([
      ...prefix,
      ...(machine === first ? ahead : []),
      ...(rests.get(machine) ?? (unplaced.shift() as Uint32Array)),
    ]),
  );
}

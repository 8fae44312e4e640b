import { CHANGES } from '../../model/previous.ts';
import {
  CHANGE_KINDS,
  type Change,
  DIGEST_STATUSES,
  type DigestEntry,
  type DigestHead,
  type DigestRun,
  isScheduled,
} from './digest.ts';
import { compareKeys, worstFirst } from './order.ts';

const FILES_KEPT = 250;
const CHANGES_KEPT = 20;

/** The totals, the worst files and the largest changes, in the same memory for any number of files. */
export class Overview {
  private readonly totals: DigestHead['totals'] = {
    files: 0,
    jobs: 0,
    lateJobs: 0,
    byStatus: zeroFor(DIGEST_STATUSES),
  };
  private readonly byKind = zeroFor(CHANGE_KINDS);
  private readonly unscheduled = new Leaders(FILES_KEPT, worstFirst);
  private readonly scheduled = new Leaders(FILES_KEPT, worstFirst);
  private readonly largest = new Map(CHANGE_KINDS.map((kind) => [kind, new Leaders(CHANGES_KEPT, largestFirst)]));

  add(entry: DigestEntry): void {
    this.totals.files++;
    this.totals.byStatus[entry.status]++;
    this.totals.jobs += entry.jobs ?? 0;
    this.totals.lateJobs += entry.lateJobs ?? 0;
    if (entry.changes) {
      this.totals.changes ??= zeroFor(CHANGES);
      for (const change of CHANGES) this.totals.changes[change] += entry.changes[change];
    }
    (isScheduled(entry) ? this.scheduled : this.unscheduled).add(entry);
  }

  /** Passes the changes on, taking note of each. */
  async *noting(changes: AsyncIterable<Change>): AsyncGenerator<Change> {
    for await (const change of changes) {
      this.byKind[change.kind]++;
      this.largest.get(change.kind)?.add(change);
      yield change;
    }
  }

  /** `since` is the digest that the changes were taken from. */
  head(run: DigestRun, since?: string): DigestHead {
    const largest = [...this.largest.values()].flatMap((leaders) => leaders.list());
    const changes = since === undefined ? undefined : { since, byKind: this.byKind, largest };
    return { schemaVersion: 1, ...run, totals: this.totals, changes };
  }

  /** The worst of those without a schedule, then the worst of those with one. */
  worstFiles(): DigestEntry[] {
    return [...this.unscheduled.list(), ...this.scheduled.list()];
  }
}

/** Keeps the first few in an order. */
class Leaders<T> {
  private items: T[] = [];
  private readonly count: number;
  private readonly compare: (a: T, b: T) => number;

  constructor(count: number, compare: (a: T, b: T) => number) {
    this.count = count;
    this.compare = compare;
  }

  add(item: T): void {
    if (this.items.push(item) >= 4 * this.count) this.items = this.list();
  }

  list(): T[] {
    return this.items.sort(this.compare).slice(0, this.count);
  }
}

function largestFirst(a: Change, b: Change): number {
  const size = ({ before, now }: Change): number => Math.abs((now?.lateJobs ?? 0) - (before?.lateJobs ?? 0));
  return size(b) - size(a) || compareKeys(a.key, b.key);
}

function zeroFor<Name extends string>(names: readonly Name[]): Record<Name, number> {
  return Object.fromEntries(names.map((name) => [name, 0])) as Record<Name, number>;
}

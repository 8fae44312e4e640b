import { indicesWhere } from '../../support/columns.ts';
import { gather, gatherIndices } from '../../support/indices.ts';
import { ON_TIME, OPEN } from '../remainder.ts';

/**
 * The choice of on-time jobs as several knapsacks at once. A capacity constraint is a stretch of time that may have too
 * much work in it. A job that is on time takes its length in room at every constraint that it spans. All values are
 * integers.
 */
export interface Knapsacks {
  /** Positive. */
  readonly length: Float64Array;
  readonly weight: Float64Array;
  /** Each job's entry in `spans`. Jobs of one kind span the same constraints. */
  readonly kind: Uint32Array;
  /** For each kind, its constraints in ascending order. */
  readonly spans: readonly Int32Array[];
  /** For each constraint, the ticks that the on-time jobs may take. Not negative. */
  readonly room: Float64Array;
}

/** Sorts jobs into kinds. Those with the same key must have the same span. */
export function kindsBy(
  count: number,
  keyOf: (job: number) => number | string,
  spanOf: (job: number) => Int32Array,
): Pick<Knapsacks, 'kind' | 'spans'> {
  const kindOfKey = new Map<number | string, number>();
  const spans: Int32Array[] = [];
  const kind = new Uint32Array(count).map((_, job) => {
    const key = keyOf(job);
    if (!kindOfKey.has(key)) kindOfKey.set(key, spans.push(spanOf(job)) - 1);
    return kindOfKey.get(key) as number;
  });
  return { kind, spans };
}

/** The ticks that the jobs with this decision take at each constraint. */
export function loadOf(
  { length, kind, spans, room }: Knapsacks,
  decision: Uint8Array,
  counted = ON_TIME,
): Float64Array {
  const ofKind = new Float64Array(spans.length);
  for (let job = 0; job < decision.length; job++) if (decision[job] === counted) ofKind[kind[job]] += length[job];
  const load = new Float64Array(room.length);
  spans.forEach((span, index) => {
    for (let at = 0; at < span.length; at++) load[span[at]] += ofKind[index];
  });
  return load;
}

/** The open jobs in the room that the ON_TIME ones leave, with only the constraints that they can overload. */
export function openPart(whole: Knapsacks, decision: Uint8Array): { knapsacks: Knapsacks; jobs: Uint32Array } {
  const jobs = indicesWhere(decision.length, (job) => decision[job] === OPEN);
  const room = loadOf(whole, decision).map((load, at) => whole.room[at] - load);
  const demand = loadOf(whole, decision, OPEN);
  const kept = indicesWhere(room.length, (at) => demand[at] > room[at]);
  const renumbered = new Int32Array(room.length).fill(-1);
  for (let at = 0; at < kept.length; at++) renumbered[kept[at]] = at;
  const spans = whole.spans.map((span) => span.map((at) => renumbered[at]).filter((at) => at >= 0));
  return { knapsacks: withJobs({ ...whole, spans, room: gather(room, kept) }, jobs), jobs };
}

export function withJobs({ length, weight, kind, spans, room }: Knapsacks, jobs: Uint32Array): Knapsacks {
  return { length: gather(length, jobs), weight: gather(weight, jobs), kind: gatherIndices(kind, jobs), spans, room };
}

/** The same knapsacks with the jobs and the constraints in reverse. */
export function mirrored({ length, weight, kind, spans, room }: Knapsacks): Knapsacks {
  return {
    length: length.toReversed(),
    weight: weight.toReversed(),
    kind: kind.toReversed(),
    spans: spans.map((span) => span.map((at) => room.length - 1 - at).reverse()),
    room: room.toReversed(),
  };
}

/** For each job, its first constraint and one past its last. Both are 0 if it spans none. */
export function extentsOf({ kind, spans }: Knapsacks): { from: Int32Array; to: Int32Array } {
  const from = new Int32Array(kind.length);
  const to = new Int32Array(kind.length);
  for (let job = 0; job < kind.length; job++) {
    const span = spans[kind[job]];
    if (span.length === 0) continue;
    from[job] = span[0];
    to[job] = span[span.length - 1] + 1;
  }
  return { from, to };
}

/** A set of on-time jobs, with their total weight and length. */
export interface Choice {
  readonly isOnTime: Uint8Array;
  readonly weight: number;
  readonly work: number;
}

export function choiceOf(length: Float64Array, weight: Float64Array, isOnTime: Uint8Array): Choice {
  let total = 0;
  let work = 0;
  for (let job = 0; job < isOnTime.length; job++) {
    total += isOnTime[job] * weight[job];
    work += isOnTime[job] * length[job];
  }
  return { isOnTime, weight: total, work };
}

/** The heavier, and of equals the shorter. */
export function betterChoice(a: Choice, b: Choice): Choice {
  return b.weight > a.weight || (b.weight === a.weight && b.work < a.work) ? b : a;
}

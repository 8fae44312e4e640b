export function identity(count: number, indices: Uint32Array = new Uint32Array(count)): Uint32Array {
  for (let i = 0; i < count; i++) indices[i] = i;
  return indices;
}

export function gather(values: Float64Array, indices: Uint32Array): Float64Array {
  const picked = new Float64Array(indices.length);
  for (let i = 0; i < indices.length; i++) picked[i] = values[indices[i]];
  return picked;
}

export function gatherIndices(
  values: Uint32Array,
  indices: Uint32Array,
  picked: Uint32Array = new Uint32Array(indices.length),
): Uint32Array {
  for (let i = 0; i < indices.length; i++) picked[i] = values[indices[i]];
  return picked;
}

export function invert(permutation: Uint32Array): Uint32Array {
  const inverse = new Uint32Array(permutation.length);
  for (let i = 0; i < permutation.length; i++) inverse[permutation[i]] = i;
  return inverse;
}

/** 1 at each of the indices. */
export function flagsAt(count: number, indices: ArrayLike<number>): Uint8Array {
  const flags = new Uint8Array(count);
  for (let i = 0; i < indices.length; i++) flags[indices[i]] = 1;
  return flags;
}

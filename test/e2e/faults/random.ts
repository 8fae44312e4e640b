/** A linear congruential generator: the same seed gives the same draws. */
export function seededRandom(seed) {
  let state = Math.imul(seed, 0x9e3779b1) >>> 0;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  return { chance: (probability) => next() < probability, below: (limit) => Math.floor(next() * limit) };
}

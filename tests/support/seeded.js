// Random choices that are the same on every run.

/** A generator for this seed, after Park and Miller. */
export function seeded(seed) {
  let state = seed;
  const below = (count) => (state = (state * 48_271) % 2_147_483_647) % count;
  const pick = (choices) => choices[below(choices.length)];
  const word = () => `Qz${Array.from({ length: 9 }, () => pick("bcdfghjklmnpvwx")).join("")}`;
  return { below, pick, word };
}

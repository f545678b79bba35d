/** A seeded source of choices: a Weyl sequence through a multiplicative hash. */
export function seeded(seed) {
  let state = Math.imul(seed, 0x2545f491);
  const word = () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (bits ^ (bits >>> 16)) >>> 0;
  };
  const below = (count) => word() % count;
  return {
    word,
    below,
    chance: (share) => word() < share * 2 ** 32,
    pick: (items) => items[below(items.length)],
    shuffled: (items) =>
      items
        .map((item) => [word(), item])
        .sort((a, b) => a[0] - b[0])
        .map(([, item]) => item),
  };
}

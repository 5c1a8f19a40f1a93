/** A seeded source of choices (Mulberry32), so that a seed names the same program everywhere. */
export class Random {
  constructor(seed) {
    this.state = Math.imul(seed, 0x9e3779b1);
  }

  fraction() {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  /** Both ends are included. */
  between(low, high) {
    return low + Math.floor(this.fraction() * (high - low + 1));
  }

  chance(probability) {
    return this.fraction() < probability;
  }

  /** Gives undefined for an empty list. */
  pick(items) {
    return items[this.between(0, items.length - 1)];
  }

  several(low, high, make) {
    return Array.from({ length: this.between(low, high) }, (_, index) => make(index));
  }

  shuffled(items) {
    const rest = [...items];
    return items.map(() => rest.splice(this.between(0, rest.length - 1), 1)[0]);
  }

  /** Draws from `[weight, item]` pairs. */
  weighted(choices) {
    let ticket = this.fraction() * choices.reduce((sum, [weight]) => sum + weight, 0);
    const drawn = choices.find(([weight]) => {
      ticket -= weight;
      return ticket < 0;
    });
    return (drawn ?? choices[0])[1];
  }

  /** Draws from `[weight, maker]` pairs until a maker gives something. A maker declines by giving nothing. */
  attempt(choices, ...parameters) {
    for (;;) {
      const made = this.weighted(choices)(...parameters);
      if (made) return made;
    }
  }
}

/**
 * Says when to ask all threads for a garbage collection. One that allocates little would not start any by itself,
 * however much it keeps alive in other threads.
 */
export class Pacer {
  private readonly least: number;
  private lowest = 0;

  constructor(least: number) {
    this.least = least;
  }

  /** True when a measure has doubled from its lowest since the last time. */
  isDue(measure: number): boolean {
    const due = measure >= Math.max(this.least, 2 * this.lowest);
    this.lowest = due ? measure : Math.min(this.lowest, measure);
    return due;
  }
}

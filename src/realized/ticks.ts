/** The prices of one trading day, in the order in which they came. An object for each would take 50 MB more. */
export class Ticks {
  count = 0;
  /** On the market's clock. */
  clocks: Float64Array = new Float64Array(64);
  /** How far that clock is ahead of UTC. */
  offsets: Float64Array = new Float64Array(64);
  prices: Float64Array = new Float64Array(64);
  /** A bar's opening price, or NaN. */
  opens: Float64Array = new Float64Array(64);

  add(clock: number, offset: number, price: number, open: number): void {
    if (this.count === this.clocks.length) this.grow();
    const at = this.count++;
    this.clocks[at] = clock;
    this.offsets[at] = offset;
    this.prices[at] = price;
    this.opens[at] = open;
  }

  instant(at: number): number {
    return this.clocks[at] - this.offsets[at];
  }

  /** The positions in time order. Of those at one time, the latest to happen comes last. */
  inTimeOrder(newestFirst: boolean): Int32Array {
    const order = new Int32Array(this.count);
    let sorted = true;
    for (let i = 0; i < order.length; i++) {
      order[i] = newestFirst ? order.length - 1 - i : i;
      if (i > 0 && this.instant(order[i]) < this.instant(order[i - 1])) sorted = false;
    }
    return sorted ? order : order.sort((a, b) => this.instant(a) - this.instant(b));
  }

  private grow(): void {
    for (const field of ['clocks', 'offsets', 'prices', 'opens'] as const) {
      const larger = new Float64Array(2 * this.count);
      larger.set(this[field]);
      this[field] = larger;
    }
  }
}

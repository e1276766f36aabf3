/** Draws an index with a chance in proportion to its weight. */
export class Lottery {
  readonly total: number;
  private readonly totals: Float64Array;
  /** Per slice of the range of shares, the first index that it can give. A power of two, so slicing is exact. */
  private readonly firstOfSlice: Int32Array;

  constructor(weights: readonly number[]) {
    let total = 0;
    this.totals = new Float64Array(weights.map((weight) => (total += weight)));
    this.total = total;
    const slices = 1 << (32 - Math.clz32(weights.length));
    let index = 0;
    this.firstOfSlice = new Int32Array(slices).map(
      (_, slice) => (index = this.search(index, slice / slices)),
    );
  }

  /** `share` is in [0, 1). */
  draw(share: number): number {
    return this.search(this.firstOfSlice[(share * this.firstOfSlice.length) | 0], share);
  }

  private search(index: number, share: number): number {
    const { totals } = this;
    const target = share * this.total;
    while (index < totals.length - 1 && totals[index] <= target) index++;
    return index;
  }
}

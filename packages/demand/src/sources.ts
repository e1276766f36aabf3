/** A standing vehicle takes about this long to make room. */
const STEPS_TO_CLEAR = 3;

/** Each link has a queue of the trips that are due to start on it. They enter in the order of their times. */
export class Sources {
  /** The links whose queues hold any, in the order in which they are tried: the first `busyCount` of them. */
  readonly busy: Int32Array;
  busyCount = 0;
  /** Per link: the first trip of its queue or -1, and how many wait. */
  readonly first: Int32Array;
  readonly waiting: Int32Array;
  /** Per link: its first trip does not try to enter before this step. */
  readonly retryStep: Int32Array;
  private readonly last: Int32Array;
  private readonly isListed: Uint8Array;

  /** Trips are indices into `next`, which gives the one behind each in its queue, or -1. */
  constructor(
    links: number,
    private readonly next: Int32Array,
  ) {
    const column = (): Int32Array => new Int32Array(links);
    [this.busy, this.waiting, this.last] = [column(), column(), column()];
    [this.first, this.retryStep] = [column().fill(-1), column().fill(-1)];
    this.isListed = new Uint8Array(links);
  }

  join(link: number, trip: number): void {
    this.next[trip] = -1;
    if (this.waiting[link]++ > 0) this.next[this.last[link]] = trip;
    else this.first[link] = trip;
    this.last[link] = trip;
    this.list(link);
  }

  /** Gives a link its place in the order of trying. */
  list(link: number): void {
    if (!this.isListed[link]) this.busy[this.busyCount++] = link;
    this.isListed[link] = 1;
  }

  /** Takes the first trip off a queue, and gives it. */
  shift(link: number): number {
    const trip = this.first[link];
    this.first[link] = this.next[trip];
    this.waiting[link]--;
    return trip;
  }

  /** Takes a trip out from anywhere in its queue. */
  leave(link: number, trip: number): void {
    if (this.first[link] === trip) return void this.shift(link);
    let before = this.first[link];
    while (this.next[before] !== trip) before = this.next[before];
    this.next[before] = this.next[trip];
    if (this.last[link] === trip) this.last[link] = before;
    this.waiting[link]--;
  }

  /** Brings to the front the first trip that passes a test, if any does. */
  promote(link: number, passes: (trip: number) => boolean): void {
    let trip = this.first[link];
    while (trip >= 0 && !passes(trip)) trip = this.next[trip];
    if (trip < 0 || trip === this.first[link]) return;
    this.leave(link, trip);
    this.next[trip] = this.first[link];
    this.first[link] = trip;
    this.waiting[link]++;
  }

  /** A vehicle that has stood for a while is in the way of the first trip. */
  waitForJam(link: number, step: number): void {
    this.retryStep[link] = step + STEPS_TO_CLEAR;
  }

  forgetEmpty(): void {
    const { busy, waiting } = this;
    let kept = 0;
    for (let i = 0; i < this.busyCount; i++) {
      if (waiting[busy[i]] > 0) busy[kept++] = busy[i];
      else this.isListed[busy[i]] = 0;
    }
    this.busyCount = kept;
  }

  *trips(): Iterable<number> {
    for (const link of this.busy.subarray(0, this.busyCount))
      for (let trip = this.first[link]; trip >= 0; trip = this.next[trip]) yield trip;
  }
}

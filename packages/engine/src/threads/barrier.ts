/** Each on a cache line of its own. */
const enum Slot {
  Arrived = 0,
  Round = 32,
  Sleepers = 64,
  Fate = 96,
  Order = 128,
  Size = 160,
}

export const enum Fate {
  Working,
  Dismissed,
  Failed,
}

/** Waking a thread takes longer than most waits, so each spins first; but for less than a scheduler's time slice. */
const SPIN_MS = { long: 0.6, brief: 0.005 };
const MOST_BRIEF_WAITS = 2048;
const NAP_MS = 500;

export function createBarrierMemory(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * Slot.Size));
}

/** A place where threads wait for each other. */
export class Barrier {
  /** A long spin in vain may have kept the awaited thread from a core. After one, this many waits spin briefly. */
  private penalty = 0;
  private briefWaits = 0;

  constructor(
    private readonly memory: Int32Array,
    private readonly threads: number,
  ) {}

  /** A number that one thread leaves before a meeting, for the others to read after it. */
  get order(): number {
    return this.memory[Slot.Order];
  }

  set order(value: number) {
    if (this.memory[Slot.Order] !== value) this.memory[Slot.Order] = value;
  }

  get fate(): Fate {
    return Atomics.load(this.memory, Slot.Fate);
  }

  /** Lets all go, now and from now on. The first fate stays. */
  end(fate: Fate): void {
    Atomics.compareExchange(this.memory, Slot.Fate, Fate.Working, fate);
    Atomics.add(this.memory, Slot.Round, 1);
    Atomics.notify(this.memory, Slot.Round);
  }

  /** Says whether the work goes on. It fails if the others take longer than `patienceMs`. */
  wait(patienceMs: number): boolean {
    const { memory } = this;
    const round = Atomics.load(memory, Slot.Round);
    if (this.fate !== Fate.Working) return false;
    if (Atomics.add(memory, Slot.Arrived, 1) === this.threads - 1) {
      Atomics.store(memory, Slot.Arrived, 0);
      Atomics.add(memory, Slot.Round, 1);
      if (Atomics.load(memory, Slot.Sleepers) > 0) Atomics.notify(memory, Slot.Round);
    } else if (!this.spin(round)) this.sleep(round, patienceMs);
    return this.fate === Fate.Working;
  }

  /** Says whether the round has ended meanwhile. */
  private spin(round: number): boolean {
    const { memory } = this;
    const isBrief = this.briefWaits > 0;
    const untilMs = performance.now() + (isBrief ? SPIN_MS.brief : SPIN_MS.long);
    let isInTime = true;
    while (isInTime && Atomics.load(memory, Slot.Round) === round) isInTime = performance.now() < untilMs;
    if (isBrief) this.briefWaits--;
    else if (isInTime) this.penalty = Math.max(this.penalty - 1, 0);
    else this.briefWaits = this.penalty = Math.min(2 * this.penalty + 1, MOST_BRIEF_WAITS);
    return isInTime;
  }

  /** Naps are counted, not the clock, so that a machine that was suspended does not run out of patience. */
  private sleep(round: number, patienceMs: number): void {
    Atomics.add(this.memory, Slot.Sleepers, 1);
    for (
      let sleptMs = 0;
      Atomics.wait(this.memory, Slot.Round, round, NAP_MS) !== 'not-equal';
      sleptMs += NAP_MS
    ) {
      if (sleptMs > patienceMs) this.end(Fate.Failed);
    }
    Atomics.sub(this.memory, Slot.Sleepers, 1);
  }
}

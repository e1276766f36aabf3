import { Seg, Tally } from './records.ts';
import type { WorldState } from './world-state.ts';

const STEPS_BETWEEN_DRAINS = 1024;

/** What vehicles have spent on each segment. The records count in 32 bits, so they are drained into these in time. */
export class SegmentTotals {
  /** Per lane, in fine steps. */
  private readonly time: Float64Array;
  /** Per lane its cells driven, and per connector its fine steps lost. */
  private readonly rest: Float64Array;

  constructor(private readonly world: WorldState) {
    this.time = new Float64Array(world.laneCount);
    this.rest = new Float64Array(world.segments.length >> Seg.Shift);
  }

  timeOn(lane: number): number {
    return this.time[lane >> Seg.Shift] + this.world.segments[lane + Seg.Time];
  }

  cellsOn(lane: number): number {
    return this.rest[lane >> Seg.Shift] + this.world.segments[lane + Seg.Distance];
  }

  delayAt(connector: number): number {
    return this.rest[connector >> Seg.Shift] + this.world.segments[connector + Seg.Delay];
  }

  restoreLane(lane: number, time: number, cells: number): void {
    [this.time[lane >> Seg.Shift], this.rest[lane >> Seg.Shift]] = [time, cells];
  }

  restoreConnector(connector: number, delay: number): void {
    this.rest[connector >> Seg.Shift] = delay;
  }

  drainIfDue(): void {
    const { segments, tally, laneCount } = this.world;
    if (tally[Tally.Step] % STEPS_BETWEEN_DRAINS !== 0) return;
    for (let i = 0, s = 0; s < segments.length; i++, s += Seg.Size) {
      this.rest[i] += segments[s + Seg.Distance];
      segments[s + Seg.Distance] = 0;
      if (i >= laneCount) continue;
      this.time[i] += segments[s + Seg.Time];
      segments[s + Seg.Time] = 0;
    }
  }
}

import { InputError, KMH_PER_MS, metresPerSecond } from '@cellway/base';
import type { Detector } from '@cellway/network';
import type { Roads } from '../roads/roads.ts';
import { linkNumber } from '../routes/journeys.ts';
import { FINE, Loop, Seg, SegFlag, Tally } from '../state/records.ts';
import type { World } from '../state/world.ts';

/** What one detector saw in one interval. */
export interface DetectorCount {
  detector: string;
  startS: number;
  durationS: number;
  count: number;
  /** The mean of the passing vehicles; none where there were none. */
  speedKmh: number | null;
  /** The share of the time with a body over a loop, from 0 to 1; the mean of the lanes. */
  occupancy: number;
}

function lanesOf({ compiled }: Roads, { id, link, lanes }: Detector): number[] {
  const index = linkNumber(compiled, link, `the detector "${id}"`);
  const all = compiled.links[index].lanes.map((_, lane) => lane);
  const missing = lanes?.find((lane) => !all.includes(lane));
  if (missing !== undefined)
    throw new InputError(
      `the detector "${id}" is on lane ${missing}, but ${link} has lanes 0 to ${all.length - 1}`,
    );
  return (lanes ?? all).map((lane) => (compiled.firstLane[index] + lane) << Seg.Shift);
}

export function countLoops(roads: Roads, detectors: readonly Detector[]): number {
  return detectors.reduce((sum, detector) => sum + lanesOf(roads, detector).length, 0);
}

/** Lays the loops, and closes their intervals. Intervals run from the start of the scenario. */
export class Detectors {
  /** Finished intervals. */
  counts: DetectorCount[] = [];
  /** Per detector, the step at which its open interval began. */
  readonly since: Int32Array;
  private readonly periodsS: number[];
  private readonly firstLoop: number[] = [0];

  constructor(
    roads: Roads,
    private readonly world: World,
    private readonly detectors: readonly Detector[],
  ) {
    const { segments, loops } = world;
    this.since = new Int32Array(detectors.length);
    this.periodsS = [...new Set(detectors.map(({ intervalS }) => intervalS))];
    let loop = 0;
    for (const detector of detectors) {
      for (const lane of lanesOf(roads, detector)) {
        loops[loop + Loop.Cell] = Math.min(
          Math.max(Math.round(detector.positionM / world.cellM), 1),
          segments[lane + Seg.Cells],
        );
        loops[loop + Loop.Next] = segments[lane + Seg.FirstLoop];
        segments[lane + Seg.FirstLoop] = loop;
        segments[lane + Seg.Flags] |= SegFlag.HasLoop;
        loop += Loop.Size;
      }
      this.firstLoop.push(loop);
    }
  }

  closeIntervals(): void {
    const { tally, loops } = this.world;
    const step = tally[Tally.Step];
    if (this.periodsS.every((intervalS) => this.isOneInterval(step - 1, step, intervalS))) return;
    for (let d = 0; d < this.detectors.length; d++) {
      if (this.isOneInterval(this.since[d], step, this.detectors[d].intervalS)) continue;
      this.counts.push(this.read(d));
      this.since[d] = step;
      for (let loop = this.firstLoop[d]; loop < this.firstLoop[d + 1]; loop += Loop.Size) {
        loops[loop + Loop.Count] = loops[loop + Loop.SpeedSum] = loops[loop + Loop.Covered] = 0;
      }
    }
  }

  /** The finished intervals, and those that have begun. */
  all(): DetectorCount[] {
    const open = this.detectors.map((_, d) => this.read(d)).filter(({ durationS }) => durationS > 0);
    return [...this.counts, ...open];
  }

  private isOneInterval(step: number, later: number, intervalS: number): boolean {
    const { stepS } = this.world;
    return Math.floor((step * stepS + 1e-6) / intervalS) === Math.floor((later * stepS + 1e-6) / intervalS);
  }

  private read(d: number): DetectorCount {
    const { world } = this;
    const steps = world.tally[Tally.Step] - this.since[d];
    const sum = (field: Loop): number => {
      let total = 0;
      for (let loop = this.firstLoop[d]; loop < this.firstLoop[d + 1]; loop += Loop.Size)
        total += world.loops[loop + field];
      return total;
    };
    const [count, lanes] = [sum(Loop.Count), (this.firstLoop[d + 1] - this.firstLoop[d]) / Loop.Size];
    return {
      detector: this.detectors[d].id,
      startS: world.startS + this.since[d] * world.stepS,
      durationS: steps * world.stepS,
      count,
      speedKmh: count > 0 ? KMH_PER_MS * metresPerSecond(sum(Loop.SpeedSum) / count, world) : null,
      occupancy: Math.min(sum(Loop.Covered) / (FINE * lanes * steps), 1),
    };
  }
}

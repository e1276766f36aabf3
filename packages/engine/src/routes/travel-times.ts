import { metresPerSecond } from '@cellway/base';
import { freeSpeedMs, freeTurnTimesS, type Metric, movementTimesS } from '@cellway/network';
import type { Roads } from '../roads/roads.ts';
import { Count, FINE, Seg, SegFlag, Tally, Veh } from '../state/records.ts';
import type { World } from '../state/world.ts';
import { Penalties } from './penalties.ts';

const SAMPLE_S = 4;
/** Speeds are smoothed over about three minutes, as SUMO's are. */
const MEMORY_S = 90;
const SLOWEST_MS = 0.1;
/** Loading times into the router takes longer on a larger map, and is done less often there. */
const RELOAD_S = { least: 45, most: 180, perLink: 1 / 150 };

/** Current travel times, for drivers who choose their route as they go. */
export class TravelTimes {
  /** Per link, smoothed. */
  readonly speedsMs: Float64Array;
  /** Per movement, as they were last loaded into the router; closures apart. */
  readonly movementS: Float64Array;
  readonly penalties = new Penalties();
  private readonly turnS: Float64Array;
  private readonly freeMs: Float64Array;
  private readonly lengthM: Float64Array;
  private readonly linkS: Float64Array;
  /** Per link: vehicles, or the sum of the speeds that they wish for, and the sum of their speeds. */
  private readonly seen: Int32Array;
  private readonly metrics = new Map<number, { metric: Metric; isFresh: boolean }>();
  private readonly sampleSteps: number;
  private readonly reloadSteps: number;

  constructor(
    private readonly roads: Roads,
    private readonly world: World,
  ) {
    const { links, movementTo } = roads.compiled;
    this.freeMs = Float64Array.from(links.map(freeSpeedMs));
    this.lengthM = Float64Array.from(links.map((link) => link.lengthM));
    this.speedsMs = this.freeMs.slice();
    this.linkS = new Float64Array(links.length);
    this.seen = new Int32Array(2 * links.length);
    this.turnS = freeTurnTimesS(roads.compiled);
    this.movementS = new Float64Array(movementTo.length);
    const reloadS = Math.min(Math.max(links.length * RELOAD_S.perLink, RELOAD_S.least), RELOAD_S.most);
    this.sampleSteps = Math.ceil(SAMPLE_S / world.stepS);
    this.reloadSteps = Math.ceil(reloadS / world.stepS);
    this.reload();
  }

  /** Called at every step where anyone routes on current times. */
  follow(): void {
    const step = this.world.tally[Tally.Step];
    if (step % this.sampleSteps === 0) this.sample();
    if (step % this.reloadSteps === 0) this.reload();
  }

  /** After limits have changed: drivers know a limit at once, and take it for the free speed. */
  heedLimits(): void {
    const { segments, firstLane } = this.world;
    const { emptySegments, compiled } = this.roads;
    for (let link = 0; link < this.freeMs.length; link++) {
      let [usual, now] = [0, 0];
      for (let s = firstLane[link] << Seg.Shift; s < firstLane[link + 1] << Seg.Shift; s += Seg.Size)
        [usual, now] = [
          Math.max(usual, emptySegments[s + Seg.Limit]),
          Math.max(now, segments[s + Seg.Limit]),
        ];
      const freeMs =
        now === usual ? freeSpeedMs(compiled.links[link]) : metresPerSecond(now / FINE, this.world);
      if (freeMs !== this.freeMs[link]) this.speedsMs[link] *= freeMs / this.freeMs[link];
      this.freeMs[link] = freeMs;
    }
  }

  reload(): void {
    const { linkS, lengthM, speedsMs, movementS } = this;
    for (let link = 0; link < linkS.length; link++)
      linkS[link] = lengthM[link] / Math.max(speedsMs[link], SLOWEST_MS);
    movementTimesS(this.roads.compiled, linkS, this.turnS, movementS);
    for (const loaded of this.metrics.values()) loaded.isFresh = false;
  }

  timeS(movement: number, classBit: number): number {
    return this.movementS[movement] + this.penalties.timeS(movement, classBit);
  }

  metricFor(classBit: number): Metric {
    let loaded = this.metrics.get(classBit);
    if (!loaded) {
      loaded = {
        metric: this.roads.router.createMetric(this.penalties.addedTo(this.movementS, classBit), classBit),
        isFresh: true,
      };
      this.metrics.set(classBit, loaded);
    }
    if (!loaded.isFresh) loaded.metric.load(this.penalties.addedTo(this.movementS, classBit), classBit);
    loaded.isFresh = true;
    return loaded.metric;
  }

  private sample(): void {
    const { regions, vehicles, segments, cellM, stepS } = this.world;
    const { seen, speedsMs, freeMs } = this;
    // Where drivers keep the speed that they wish for, one who wishes to go slowly is no sign of a queue.
    const byWish = this.roads.physics.brakes;
    for (const { list, counts } of regions) {
      for (let i = 0; i < counts[Count.Vehicles]; i++) {
        const s = vehicles[list[i] + Veh.Segment];
        if (segments[s + Seg.Flags] & SegFlag.Connector) continue;
        seen[2 * segments[s + Seg.Owner]] += byWish ? vehicles[list[i] + Veh.Top] : 1;
        seen[2 * segments[s + Seg.Owner] + 1] += vehicles[list[i] + Veh.Speed];
      }
    }
    for (let link = 0; link < speedsMs.length; link++) {
      const count = seen[2 * link];
      const totalMs = byWish ? seen[2 * link + 1] * freeMs[link] : (seen[2 * link + 1] * cellM) / stepS;
      const nowMs = count > 0 ? totalMs / count : freeMs[link];
      speedsMs[link] += ((nowMs - speedsMs[link]) * SAMPLE_S) / MEMORY_S;
    }
    seen.fill(0);
  }
}

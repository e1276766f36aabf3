import { LaneForesight } from '@cellway/lanes';
import { Choice, FINE, LAST_LINK, Seg, SegFlag } from '../state/records.ts';
import type { WorldState } from '../state/world-state.ts';
import { movementsLeft, routeLeg } from './legs.ts';

/**
 * Writes routes into `world.routes`. Those that the demand lists lie at its start and stay; those chosen
 * on the way follow, and are moved together when room runs short.
 */
export class RoutePool {
  private used = 0;
  private fixedEnd = 0;
  private readonly linkCells: Int32Array;
  private readonly foresightCells: Int32Array;
  private readonly foresight = new LaneForesight();

  constructor(private readonly world: WorldState) {
    const { firstLane, segments, habits } = world;
    const kerbLanes = firstLane.subarray(0, -1).map((lane) => lane << Seg.Shift);
    this.linkCells = kerbLanes.map((s) => segments[s + Seg.Cells]);
    this.foresightCells = kerbLanes.map((s) => LaneForesight.cellsAt(habits, segments[s + Seg.Limit] / FINE));
  }

  /** What has been stored so far stays where it is. */
  fix(): void {
    this.fixedEnd = this.used;
  }

  get passingLegs(): number {
    return this.used - this.fixedEnd;
  }

  /** Gives the first of so many legs, to be filled in. */
  reserve(legs: number): number {
    if (this.used + legs > this.world.routes.length)
      throw new RangeError('the routes of the vehicles under way have outgrown their memory');
    return (this.used += legs) - legs;
  }

  /** Stores a route with the lanes that suit each link, found from its end backward. Gives its first leg. */
  add(firstLink: number, movements: Int32Array, count: number, classBit: number): number {
    const { routes, movementTo } = this.world;
    const start = this.reserve(count + 1);
    let link = count > 0 ? movementTo[movements[count - 1]] : firstLink;
    this.judgeLastLink(link, classBit);
    routes[start + count] = this.legFor(LAST_LINK, link);
    for (let i = count - 1; i >= 0; i--) {
      const after = link;
      link = i > 0 ? movementTo[movements[i - 1]] : firstLink;
      this.judgeLink(movements[i], link, after, classBit);
      routes[start + i] = this.legFor(movements[i], link);
    }
    return start;
  }

  /** Keeps only what the given fields of `records` point at, and points them at the new places. */
  compact(users: Iterable<[records: Int32Array, field: number]>): void {
    const { routes } = this.world;
    const old = routes.slice(this.fixedEnd, this.used);
    this.used = this.fixedEnd;
    const moved = new Map<number, number>();
    for (const [records, field] of users) {
      const from = records[field] - this.fixedEnd;
      if (from < 0) continue;
      records[field] = moved.get(from) ?? this.used;
      if (moved.has(from)) continue;
      moved.set(from, this.used);
      const length = movementsLeft(old, from) + 1;
      routes.set(old.subarray(from, from + length), this.used);
      this.used += length;
    }
  }

  private judgeLastLink(link: number, classBit: number): void {
    const { firstLane, segments } = this.world;
    this.foresight.stepBack(firstLane[link + 1] - firstLane[link], 0);
    for (let lane = firstLane[link]; lane < firstLane[link + 1]; lane++) {
      const allow = segments[(lane << Seg.Shift) + Seg.Flags] >> SegFlag.AllowShift;
      if (allow & classBit) this.foresight.end(lane - firstLane[link]);
    }
  }

  private judgeLink(movement: number, link: number, after: number, classBit: number): void {
    const { firstLane, firstConnector, choices } = this.world;
    this.foresight.stepBack(firstLane[link + 1] - firstLane[link], this.linkCells[after]);
    for (let c = firstConnector[movement]; c < firstConnector[movement + 1]; c++) {
      if ((choices[c] >> Choice.AllowShift) & classBit)
        this.foresight.connect(
          choices[c] & SegFlag.LaneMask,
          (choices[c] >> Choice.ToShift) & SegFlag.LaneMask,
        );
    }
  }

  private legFor(movement: number, link: number): number {
    const { foresight } = this;
    foresight.judge(this.foresightCells[link]);
    return routeLeg(movement, foresight.lowest, foresight.highest);
  }
}

import { findMovement } from '@cellway/network';
import type { Roads } from '../roads/roads.ts';
import { fineSpeed } from '../roads/segments.ts';
import { linkNumber } from '../routes/journeys.ts';
import type { Restriction } from '../setup.ts';
import { Choice, Seg, SegFlag } from '../state/records.ts';
import { timeNowS, type World } from '../state/world.ts';

/** Drivers go this far round a closure that will end; if they cannot, they queue at it. */
const PASSING_CLOSURE_S = 3600;
const LANES_OF_CHOICE = 0xff;
/** A connector has up to two closed ends, and may be a spare. */
const DRAWBACKS = 6;

/** What the connectors are open to when nothing is closed. */
export function openChoices({ compiled }: Roads, choices: Int32Array, withSpares = false): void {
  compiled.connectors.forEach(({ fromLane, toLane, spare }, c) => {
    const allow = spare && !withSpares ? 0 : compiled.connectorAllow[c];
    choices[c] = fromLane | (toLane << Choice.ToShift) | (allow << Choice.AllowShift);
  });
}

export interface RestrictionsState {
  version: number;
  list: Restriction[];
  /** What was last put in force, and when. */
  imposed?: { list: Restriction[]; timeS: number };
  isDue: boolean;
}

/** Puts closures, limits and bans in force when their times come. */
export class Restrictions {
  /** Rises with each change; 0 while nothing has ever been in force. */
  version = 0;
  list: Restriction[] = [];
  private imposed: RestrictionsState['imposed'];
  private nextChangeS = Infinity;
  private readonly closedForGood = new Set<number>();

  constructor(
    private readonly roads: Roads,
    private readonly world: World,
    private readonly penaltyS: Float64Array,
  ) {}

  /** Replaces the list. It takes effect with the next step. */
  set(list: readonly Restriction[]): void {
    for (const restriction of list) {
      linkNumber(this.roads.compiled, restriction.link, `a ${restriction.kind}`);
      if (restriction.kind === 'turn-ban') linkNumber(this.roads.compiled, restriction.toLink, 'a turn-ban');
    }
    this.list = [...list];
    const begins = list.map(({ beginS = -Infinity }) => beginS);
    this.nextChangeS = this.version > 0 ? -Infinity : begins.reduce((a, b) => Math.min(a, b), Infinity);
  }

  save(): RestrictionsState {
    return {
      version: this.version,
      list: this.list,
      imposed: this.imposed,
      isDue: this.nextChangeS === -Infinity,
    };
  }

  restore({ version, list, imposed, isDue }: RestrictionsState): void {
    this.version = version;
    this.set(imposed?.list ?? list);
    if (imposed) this.impose(imposed.timeS);
    if (isDue) this.set(list);
  }

  isClosedForGood(link: number): boolean {
    return this.closedForGood.has(link);
  }

  /** Says whether anything has changed. */
  update(): boolean {
    if (timeNowS(this.world) < this.nextChangeS) return false;
    this.version++;
    this.impose(timeNowS(this.world));
    return true;
  }

  /** Makes the roads what they are at this time. */
  private impose(nowS: number): void {
    this.imposed = { list: this.list, timeS: nowS };
    const times = this.list.flatMap(({ beginS = -Infinity, endS = Infinity }) => [beginS, endS]);
    this.nextChangeS = times.reduce((next, timeS) => (timeS > nowS ? Math.min(next, timeS) : next), Infinity);
    this.lift();
    const inForce = this.list.filter(
      ({ beginS = -Infinity, endS = Infinity }) => beginS <= nowS && nowS < endS,
    );
    for (const restriction of inForce) this.apply(restriction);
    this.avoidClosedLanes();
  }

  private lift(): void {
    const { segments, laneCount, choices } = this.world;
    const { emptySegments } = this.roads;
    for (let s = 0; s < laneCount << Seg.Shift; s += Seg.Size) {
      segments[s + Seg.Limit] = emptySegments[s + Seg.Limit];
      segments[s + Seg.Flags] |= emptySegments[s + Seg.Flags] & SegFlag.AllowMask;
    }
    openChoices(this.roads, choices, true);
    this.penaltyS.fill(0);
    this.closedForGood.clear();
  }

  private apply(restriction: Restriction): void {
    const { compiled, physics } = this.roads;
    const { segments, firstLane } = this.world;
    const link = compiled.linkIndex.get(restriction.link)!;
    const lanes = compiled.links[link].lanes.map((_, lane) => (firstLane[link] + lane) << Seg.Shift);
    const penaltyS = (restriction.endS ?? Infinity) === Infinity ? Infinity : PASSING_CLOSURE_S;
    if (restriction.kind === 'speed-limit') {
      for (const s of lanes) segments[s + Seg.Limit] = fineSpeed(restriction.speedLimitMs, physics);
    } else if (restriction.kind === 'turn-ban') {
      const movement = findMovement(compiled, link, compiled.linkIndex.get(restriction.toLink)!);
      if (movement >= 0) this.closeMovement(movement, penaltyS);
    } else {
      for (const s of lanes.filter((_, lane) => restriction.lanes?.includes(lane) ?? true))
        segments[s + Seg.Flags] &= ~SegFlag.AllowMask;
      if (lanes.every((s) => !(segments[s + Seg.Flags] & SegFlag.AllowMask))) this.closeLink(link, penaltyS);
    }
  }

  /** Nobody may enter; those on it drive on. */
  private closeLink(link: number, penaltyS: number): void {
    const { segments, firstLane, firstFeeder, feeders } = this.world;
    for (let i = firstFeeder[firstLane[link]]; i < firstFeeder[firstLane[link + 1]]; i++) {
      this.closeMovement(segments[feeders[i] + Seg.Owner], penaltyS);
    }
    if (penaltyS === Infinity) this.closedForGood.add(link);
  }

  private closeMovement(movement: number, penaltyS: number): void {
    const { choices, firstConnector } = this.world;
    for (let c = firstConnector[movement]; c < firstConnector[movement + 1]; c++)
      choices[c] &= LANES_OF_CHOICE;
    this.penaltyS[movement] = Math.max(this.penaltyS[movement], penaltyS);
  }

  /** A spare connector, or one to or from a closed lane, stays open only to those who have no other way to make that turn. */
  private avoidClosedLanes(): void {
    const { segments, choices, firstConnector, laneCount } = this.world;
    const { connectors } = this.roads.compiled;
    const drawback = (c: number): number => {
      const s = (laneCount + c) << Seg.Shift;
      const isClosed = (lane: number): number => Number(!(segments[lane + Seg.Flags] & SegFlag.AllowMask));
      const closedEnds = isClosed(segments[s + Seg.From]) + isClosed(segments[s + Seg.Onto]);
      return 2 * closedEnds + Number(connectors[c].spare === true);
    };
    const servedBelow = new Int32Array(DRAWBACKS);
    for (let m = 0; m < firstConnector.length - 1; m++) {
      servedBelow.fill(0);
      for (let c = firstConnector[m]; c < firstConnector[m + 1]; c++) {
        for (let worse = drawback(c) + 1; worse < DRAWBACKS; worse++)
          servedBelow[worse] |= choices[c] & ~LANES_OF_CHOICE;
      }
      for (let c = firstConnector[m]; c < firstConnector[m + 1]; c++) choices[c] &= ~servedBelow[drawback(c)];
    }
  }
}

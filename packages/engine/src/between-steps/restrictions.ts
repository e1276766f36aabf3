import { ALL_CLASSES, type ClassMask, classMask, findMovement } from '@cellway/network';
import { type SavedSigns, SpeedSigns } from '@cellway/signals';
import type { Roads } from '../roads/roads.ts';
import { fineSpeed } from '../roads/segments.ts';
import { linkNumber } from '../routes/journeys.ts';
import type { Penalties } from '../routes/penalties.ts';
import type { Restriction } from '../setup.ts';
import { Choice, Seg, SegFlag } from '../state/records.ts';
import { timeNowS } from '../state/world-state.ts';
import type { World } from '../state/world.ts';
import { sensorsOf } from './sensors.ts';

/** Drivers go this far round a closure that will end; if they cannot, they queue at it. */
const PASSING_CLOSURE_S = 3600;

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
  signs?: SavedSigns;
}

function inForceAt<One extends Restriction>(list: readonly One[], nowS: number): One[] {
  return list.filter(({ beginS = -Infinity, endS = Infinity }) => beginS <= nowS && nowS < endS);
}

/** Puts closures, limits and bans in force when their times come. */
export class Restrictions {
  /** Rises with each change; 0 while nothing has ever been in force. */
  version = 0;
  list: Restriction[] = [];
  private imposed: RestrictionsState['imposed'];
  private nextChangeS = Infinity;
  private readonly closedForGood = new Map<number, ClassMask>();
  private readonly signs: SpeedSigns;
  /** Kept apart from `list`, as every step looks at them. */
  private variable: Extract<Restriction, { kind: 'variable-limit' }>[] = [];

  constructor(
    private readonly roads: Roads,
    private readonly world: World,
    private readonly penalties: Penalties,
  ) {
    this.signs = new SpeedSigns(roads.compiled, sensorsOf(world));
  }

  /** Replaces the list. It takes effect with the next step. */
  set(list: readonly Restriction[]): void {
    for (const restriction of list) {
      linkNumber(this.roads.compiled, restriction.link, `a ${restriction.kind}`);
      if (restriction.kind === 'turn-ban') linkNumber(this.roads.compiled, restriction.toLink, 'a turn-ban');
      if (restriction.kind === 'variable-limit')
        linkNumber(this.roads.compiled, restriction.watches, 'a variable-limit');
    }
    this.list = [...list];
    this.variable = list.filter((one) => one.kind === 'variable-limit');
    const begins = list.map(({ beginS = -Infinity }) => beginS);
    this.nextChangeS = this.version > 0 ? -Infinity : begins.reduce((a, b) => Math.min(a, b), Infinity);
  }

  save(): RestrictionsState {
    return {
      version: this.version,
      list: this.list,
      imposed: this.imposed,
      isDue: this.nextChangeS === -Infinity,
      signs: this.signs.save(),
    };
  }

  restore({ version, list, imposed, isDue, signs }: RestrictionsState): void {
    this.signs.restore(signs);
    this.version = version;
    this.set(imposed?.list ?? list);
    if (imposed) this.impose(imposed.timeS);
    if (isDue) this.set(list);
  }

  /** Lets the variable limits answer the traffic. */
  watchTraffic(): void {
    const nowS = timeNowS(this.world);
    if (this.signs.update(inForceAt(this.variable, nowS), nowS)) this.nextChangeS = -Infinity;
  }

  isClosedForGood(link: number, classBit: number): boolean {
    return ((this.closedForGood.get(link) ?? 0) & classBit) !== 0;
  }

  get isDue(): boolean {
    return timeNowS(this.world) >= this.nextChangeS;
  }

  /** When the roads were last changed. */
  get sinceS(): number {
    return this.imposed?.timeS ?? -Infinity;
  }

  update(): void {
    this.version++;
    this.impose(timeNowS(this.world));
  }

  /** Makes the roads what they are at this time. */
  private impose(nowS: number): void {
    this.imposed = { list: this.list, timeS: nowS };
    const times = this.list.flatMap(({ beginS = -Infinity, endS = Infinity }) => [beginS, endS]);
    this.nextChangeS = times.reduce((next, timeS) => (timeS > nowS ? Math.min(next, timeS) : next), Infinity);
    this.lift();
    // A sign lowers whatever limit holds, so it comes last.
    const fixed = this.list.filter(({ kind }) => kind !== 'variable-limit');
    for (const restriction of inForceAt([...fixed, ...this.variable], nowS)) this.apply(restriction);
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
    this.penalties.clear();
    this.closedForGood.clear();
  }

  private apply(restriction: Restriction): void {
    const { compiled, physics } = this.roads;
    const { segments } = this.world;
    const link = compiled.linkIndex.get(restriction.link)!;
    const penaltyS = (restriction.endS ?? Infinity) === Infinity ? Infinity : PASSING_CLOSURE_S;
    if (restriction.kind === 'turn-ban') {
      const movement = findMovement(compiled, link, compiled.linkIndex.get(restriction.toLink)!);
      if (movement >= 0) this.closeMovement(movement, ALL_CLASSES, penaltyS);
      return;
    }
    if (restriction.kind === 'variable-limit') {
      const shown = fineSpeed(this.signs.limitMs(restriction), physics);
      for (const s of this.lanesOf(link)) segments[s + Seg.Limit] = Math.min(segments[s + Seg.Limit], shown);
      return;
    }
    const lanes = this.lanesOf(link).filter((_, lane) => restriction.lanes?.includes(lane) ?? true);
    if (restriction.kind === 'speed-limit') {
      for (const s of lanes) segments[s + Seg.Limit] = fineSpeed(restriction.speedLimitMs, physics);
      return;
    }
    const barred = ALL_CLASSES & ~classMask(...(restriction.allow ?? []));
    for (const s of lanes) segments[s + Seg.Flags] &= ~(barred << SegFlag.AllowShift);
    const open = this.lanesOf(link).reduce(
      (mask, s) => mask | (segments[s + Seg.Flags] >> SegFlag.AllowShift),
      0,
    );
    const shutOut = barred & ~open;
    if (shutOut & compiled.linkAllow[link]) this.closeLink(link, shutOut, penaltyS);
  }

  private lanesOf(link: number): number[] {
    return this.roads.compiled.links[link].lanes.map(
      (_, lane) => (this.world.firstLane[link] + lane) << Seg.Shift,
    );
  }

  /** These classes may not enter; those on it drive on. */
  private closeLink(link: number, classes: ClassMask, penaltyS: number): void {
    const { segments, firstLane, firstFeeder, feeders } = this.world;
    for (let i = firstFeeder[firstLane[link]]; i < firstFeeder[firstLane[link + 1]]; i++)
      this.closeMovement(segments[feeders[i] + Seg.Owner], classes, penaltyS);
    if (penaltyS === Infinity) this.closedForGood.set(link, (this.closedForGood.get(link) ?? 0) | classes);
  }

  private closeMovement(movement: number, classes: ClassMask, penaltyS: number): void {
    const { choices, firstConnector } = this.world;
    for (let c = firstConnector[movement]; c < firstConnector[movement + 1]; c++)
      choices[c] &= ~(classes << Choice.AllowShift);
    this.penalties.add(movement, classes, penaltyS);
  }

  /** A spare connector, or one to or from a closed lane, stays open only to those who have no other way to make that turn. */
  private avoidClosedLanes(): void {
    const { firstConnector } = this.world;
    for (let m = 0; m < firstConnector.length - 1; m++) {
      if (firstConnector[m + 1] - firstConnector[m] === 1) continue;
      for (let bit = 1; bit <= ALL_CLASSES; bit <<= 1) this.keepBestConnectors(m, bit);
    }
  }

  private keepBestConnectors(movement: number, classBit: number): void {
    const { choices, firstConnector } = this.world;
    const open = classBit << Choice.AllowShift;
    let least = Infinity;
    for (let c = firstConnector[movement]; c < firstConnector[movement + 1]; c++)
      if (choices[c] & open) least = Math.min(least, this.drawbackOf(c, classBit));
    for (let c = firstConnector[movement]; c < firstConnector[movement + 1]; c++)
      if (this.drawbackOf(c, classBit) > least) choices[c] &= ~open;
  }

  private drawbackOf(connector: number, classBit: number): number {
    const { segments, laneCount } = this.world;
    const { emptySegments, compiled } = this.roads;
    const s = (laneCount + connector) << Seg.Shift;
    const isClosed = (lane: number): number => {
      const [usual, now] = [emptySegments[lane + Seg.Flags], segments[lane + Seg.Flags]];
      return Number(!(now & SegFlag.AllowMask) || (((usual & ~now) >> SegFlag.AllowShift) & classBit) !== 0);
    };
    return (
      2 * (isClosed(segments[s + Seg.From]) + isClosed(segments[s + Seg.Onto])) +
      Number(compiled.connectors[connector].spare === true)
    );
  }
}

// Queues the trips that are due at their sources, and lets them in.
import { type Departure, Sources } from '@cellway/demand';
import type { Roads } from '../roads/roads.ts';
import { highestLane, lowestLane, NO_ROUTE, ROUTE_LATER } from '../routes/legs.ts';
import type { Navigator } from '../routes/navigator.ts';
import { BATCH, Refusal, Seg, Start, Tally, Trip, TripState } from '../state/records.ts';
import type { TripBook } from '../state/trip-book.ts';
import { timeNowS } from '../state/world-state.ts';
import type { World } from '../state/world.ts';
import type { Admissions } from '../threads/admissions.ts';
import { setDown } from './fleet.ts';
import type { Incidents } from './incidents.ts';
import type { Journal } from './journal.ts';
import type { Restrictions } from './restrictions.ts';
import type { Sinks } from './sinks.ts';

export interface DispatchParts {
  roads: Roads;
  world: World;
  book: TripBook;
  navigator: Navigator;
  restrictions: Restrictions;
  sinks: Sinks;
  journal: Journal;
  incidents: Incidents;
  /** Where several threads share the work. */
  admissions?: Admissions;
}

export class Dispatcher {
  readonly sources: Sources;
  /** Per link: the version of the restrictions that its first trip's route was last checked against, or -1. */
  readonly checked: Int32Array;
  /** Within a step: the links that the first thread tries. */
  private readonly tried: Int32Array;
  /** Per link, the number of the last trip that had no route when it joined, or -1. */
  private readonly lastUnrouted: Int32Array;
  /** Per link, the most vehicles that fit on it. */
  private readonly room: Int32Array;

  constructor(
    private readonly parts: DispatchParts,
    private readonly longestWaitS = Infinity,
  ) {
    const { world } = parts;
    const links = parts.roads.compiled.links.length;
    this.sources = new Sources(links, world.nextWaiting);
    [this.checked, this.lastUnrouted, this.tried] = [0, 1, 2].map(() => new Int32Array(links).fill(-1));
    this.room = this.tried.map((_, link) => {
      const [first, end] = [world.firstLane[link], world.firstLane[link + 1]];
      const cells = world.segments[(first << Seg.Shift) + Seg.Cells];
      return (end - first) * (1 + Math.floor(cells / world.shortestCells));
    });
  }

  /** Books a trip that is due, and gives its slot. */
  enqueue(departure: Departure, route: number): number {
    const { book } = this.parts;
    const slot = book.prepare(departure, route);
    const trip = book.book(slot);
    const link = this.linkOf(slot);
    this.sources.join(link, slot);
    if (route < 0) this.lastUnrouted[link] = trip;
    return slot;
  }

  /** Sets a trip down now, before any that wait. If it has no route or no room it is not booked; says whether it was. */
  squeezeIn(departure: Departure): boolean {
    const { book, world } = this.parts;
    const slot = book.prepare(departure, ROUTE_LATER);
    const region = this.findRoute(slot) === NO_ROUTE ? Refusal.NoRoom : world.kernel.findPlace(slot);
    if (region < 0) book.discard(slot);
    else {
      book.book(slot);
      this.setDown(slot, region);
    }
    return region >= 0;
  }

  sendToBack(slot: number): void {
    const link = this.linkOf(slot);
    this.sources.leave(link, slot);
    this.sources.join(link, slot);
  }

  /** Gives up a trip that waits. */
  withdraw(slot: number): void {
    const link = this.linkOf(slot);
    this.sources.leave(link, slot);
    this.checked[link] = -1;
    this.parts.sinks.giveUp(slot, TripState.Removed);
  }

  /** Before the step's stages. */
  release(): void {
    const { tried, sources } = this;
    const { world, admissions } = this.parts;
    let end = 0;
    for (let i = 0; i < sources.busyCount; i++) {
      const link = sources.busy[i];
      if (this.longestWaitS < Infinity) this.dropOverdue(link);
      if (sources.waiting[link] > 0 && world.tally[Tally.Step] >= sources.retryStep[link])
        tried[end++] = link;
    }
    for (let start = admissions ? this.delegate(admissions, end) : 0; start < end; start += BATCH)
      this.tryLinks(start, Math.min(start + BATCH, end));
    admissions?.handOut();
  }

  /** After the step's stages, in which other threads may have let trips in. */
  close(): void {
    this.parts.admissions?.collect(this.hearRegion);
    this.sources.forgetEmpty();
  }

  private linkOf(slot: number): number {
    return this.parts.world.starts[slot * Start.Size + Start.Link];
  }

  /** Each has had at least one try. */
  private dropOverdue(link: number): void {
    const { book, world, incidents } = this.parts;
    for (let slot = this.sources.first[link]; slot >= 0; slot = this.sources.first[link]) {
      if (timeNowS(world) - world.stepS - book.departures[slot]!.departS < this.longestWaitS) return;
      incidents.counts.givenUp++;
      this.withdraw(slot);
    }
  }

  /** Leaves what it can of the links to try to their regions. The others close up to the end; it gives their start. */
  private delegate(admissions: Admissions, end: number): number {
    const { tried, sources } = this;
    const { restrictions, book } = this.parts;
    let start = end;
    for (let i = end - 1; i >= 0; i--) {
      const link = tried[i];
      const slot = sources.first[link];
      const needsRouter = restrictions.version !== 0 || this.lastUnrouted[link] >= book.numberOf(slot);
      const region = needsRouter ? -1 : admissions.regionFor(link);
      if (region >= 0) admissions.add(region, link, slot, Math.min(sources.waiting[link], this.room[link]));
      else admissions.keep((tried[--start] = link));
    }
    return start;
  }

  private readonly hearRegion = (link: number, entered: number, refusal: number): void => {
    for (let i = 0; i < entered; i++) this.noteDeparture(this.sources.shift(link));
    this.checked[link] = -1;
    this.refuse(link, refusal);
  };

  /** The kernel first reads ahead for them all. */
  private tryLinks(start: number, end: number): void {
    const { tried } = this;
    const { regions, kernel } = this.parts.world;
    for (let i = start; i < end; i++) regions[0].sought[i - start] = this.sources.first[tried[i]];
    kernel.warmStarts(end - start);
    for (let i = start; i < end; i++) this.drain(tried[i]);
  }

  /** Lets in as many as there is room for. */
  private drain(link: number): void {
    const { sources } = this;
    for (let slot = sources.first[link]; slot >= 0; slot = sources.first[link]) {
      if (this.hasRoute(slot, link)) {
        const region = this.parts.world.kernel.findPlace(slot);
        if (region < 0) return this.refuse(link, region);
        this.setDown(slot, region);
      } else this.parts.sinks.giveUp(slot, TripState.Unroutable);
      sources.shift(link);
      this.checked[link] = -1;
    }
  }

  private setDown(slot: number, region: number): void {
    const { world, roads } = this.parts;
    world.garage.provide(region, 1);
    setDown(world, world.regions[region], world.kernel, roads.physics, slot);
    this.noteDeparture(slot);
  }

  private noteDeparture(slot: number): void {
    this.parts.world.tally[Tally.Driving]++;
    this.parts.journal.open.departed.push(this.parts.book.numberOf(slot));
  }

  private refuse(link: number, refusal: number): void {
    if (refusal !== Refusal.Jammed) return;
    this.sources.waitForJam(link, this.parts.world.tally[Tally.Step]);
    if (this.parts.roads.physics.brakes) this.tryOtherLanes(link);
  }

  /** A driver who waits for a jammed lane does not keep out those who want another. */
  private tryOtherLanes(link: number): void {
    const { world, book } = this.parts;
    const first = this.sources.first[link];
    const lanes = world.firstLane[link + 1] - world.firstLane[link];
    if (lanes === 1 || this.lastUnrouted[link] > book.numberOf(first)) return;
    const legOf = (slot: number): number => world.routes[world.trips[slot * Trip.Size + Trip.Route]];
    const [lowest, highest] = [lowestLane(legOf(first)), highestLane(legOf(first))];
    if (highest - lowest + 1 >= lanes) return;
    this.sources.promote(
      link,
      (slot) => lowestLane(legOf(slot)) < lowest || highestLane(legOf(slot)) > highest,
    );
    if (this.sources.first[link] !== first) this.checked[link] = -1;
  }

  private hasRoute(slot: number, link: number): boolean {
    const { version } = this.parts.restrictions;
    const route = this.parts.world.trips[slot * Trip.Size + Trip.Route];
    const isStale = this.checked[link] !== version && (version !== 0 || route === ROUTE_LATER);
    this.checked[link] = version;
    return (isStale ? this.findRoute(slot) : route) !== NO_ROUTE;
  }

  private findRoute(slot: number): number {
    const { world, book, navigator, restrictions } = this.parts;
    const [at, link, departure] = [slot * Trip.Size + Trip.Route, this.linkOf(slot), book.departures[slot]!];
    const classBit = book.classOf(departure);
    return (world.trips[at] = restrictions.isClosedForGood(link, classBit)
      ? NO_ROUTE
      : navigator.routeDeparture(world.trips[at], departure, link, classBit));
  }
}

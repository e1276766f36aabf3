import type { Timetable } from '@cellway/demand';
import type { Physics } from '../model.ts';
import type { Roads } from '../roads/roads.ts';
import { NO_ROUTE, ROUTE_LATER } from '../routes/in-advance.ts';
import type { Navigator } from '../routes/navigator.ts';
import { BATCH, Kind, Refusal, Seg, Start, Tally, Trip, TripState } from '../state/records.ts';
import { timeNowS, type World } from '../state/world.ts';
import type { Admissions } from '../threads/admissions.ts';
import { insert } from './fleet.ts';
import type { Restrictions } from './restrictions.ts';

/** A standing vehicle takes about this long to make room. */
const STEPS_TO_CLEAR = 3;

const enum Queue {
  First,
  Last,
  /** The version of the restrictions that the first trip's route was last checked against, or -1. */
  Checked,
  /** The first trip does not try to enter before this step. */
  RetryStep,
  Size,
}

/** Each link has a queue of the trips that are due to start on it. They enter in the order of their times. */
export class Sources {
  readonly queues: Int32Array;
  /** The links whose queues hold any, the first `Tally.BusySources` of them. */
  readonly busy: Int32Array;
  /** Within a step: the links that the first thread tries. */
  private readonly tried: Int32Array;
  /** Per link, the trips in its queue; and the last of them that had no route when it joined, or -1. */
  private readonly waiting: Int32Array;
  private readonly lastUnrouted: Int32Array;
  /** Per link, the most vehicles that fit on it. */
  private readonly room: Int32Array;
  /** The first trip that has been due for less than a step. */
  private firstFresh = 0;
  private readonly departS: Float64Array;
  private readonly physics: Physics;

  constructor(
    roads: Roads,
    private readonly world: World,
    private readonly timetable: Timetable,
    private readonly navigator: Navigator,
    private readonly restrictions: Restrictions,
    private readonly admissions?: Admissions,
  ) {
    const { links } = roads.compiled;
    this.physics = roads.physics;
    this.queues = new Int32Array(links.length * Queue.Size).fill(-1);
    this.busy = new Int32Array(links.length);
    this.tried = new Int32Array(links.length);
    this.waiting = new Int32Array(links.length);
    this.lastUnrouted = new Int32Array(links.length).fill(-1);
    this.room = this.waiting.map((_, link) => {
      const [first, end] = [world.firstLane[link], world.firstLane[link + 1]];
      const cells = world.segments[(first << Seg.Shift) + Seg.Cells];
      return (end - first) * (1 + Math.floor(cells / world.shortestCells));
    });
    this.departS = new Float64Array(timetable.departures.length).map(
      (_, trip) => timetable.departures[trip].departS,
    );
  }

  /** The trips at the heads of the queues, which may have a route already. */
  heads(): number[] {
    return Array.from(
      this.busy.subarray(0, this.world.tally[Tally.BusySources]),
      (link) => this.queues[link * Queue.Size],
    );
  }

  countWaiting(): number {
    const { trips } = this.world;
    let count = 0;
    for (let trip of this.heads())
      for (; trip >= 0; trip = trips[trip * Trip.Size + Trip.NextWaiting]) count++;
    return count;
  }

  /** After the queues have been restored from a checkpoint. */
  recount(): void {
    const { trips, starts } = this.world;
    for (let trip of this.heads()) {
      for (; trip >= 0; trip = trips[trip * Trip.Size + Trip.NextWaiting])
        this.count(trip, starts[trip * Start.Size + Start.Link]);
    }
  }

  release(): void {
    const { world, busy, departS, tried, admissions } = this;
    const { tally } = world;
    const nowS = timeNowS(world);
    while (tally[Tally.NextTrip] < departS.length && departS[tally[Tally.NextTrip]] <= nowS + 1e-6)
      this.enqueue(tally[Tally.NextTrip]++);
    while (this.firstFresh < departS.length && departS[this.firstFresh] + world.stepS <= nowS)
      this.firstFresh++;
    let end = 0;
    for (let i = 0; i < tally[Tally.BusySources]; i++) if (this.isReady(busy[i])) tried[end++] = busy[i];
    for (let start = admissions ? this.delegate(admissions, end) : 0; start < end; start += BATCH)
      this.tryLinks(start, Math.min(start + BATCH, end));
    admissions?.handOut(this.firstFresh);
  }

  /** After the step's stages, in which other threads may have let trips in. */
  close(): void {
    const { busy, waiting } = this;
    const { tally } = this.world;
    this.admissions?.collect(this.hearRegion);
    let kept = 0;
    for (let i = 0; i < tally[Tally.BusySources]; i++) if (waiting[busy[i]] > 0) busy[kept++] = busy[i];
    tally[Tally.BusySources] = kept;
  }

  /** Leaves what it can of the links to try to their regions. The others close up to the end; it gives their start. */
  private delegate(admissions: Admissions, end: number): number {
    const { tried, queues } = this;
    let start = end;
    for (let i = end - 1; i >= 0; i--) {
      const link = tried[i];
      const trip = queues[link * Queue.Size + Queue.First];
      const needsRouter = this.restrictions.version !== 0 || this.lastUnrouted[link] >= trip;
      const region = needsRouter ? -1 : admissions.regionFor(link);
      if (region >= 0) admissions.add(region, link, trip, Math.min(this.waiting[link], this.room[link]));
      else admissions.keep((tried[--start] = link));
    }
    return start;
  }

  private readonly hearRegion = (link: number, entered: number, firstTrip: number, refusal: number): void => {
    this.world.tally[Tally.Driving] += entered;
    this.waiting[link] -= entered;
    this.queues[link * Queue.Size + Queue.First] = firstTrip;
    this.queues[link * Queue.Size + Queue.Checked] = -1;
    this.refuse(link, refusal);
  };

  private count(trip: number, link: number): void {
    this.waiting[link]++;
    if (this.world.trips[trip * Trip.Size + Trip.Route] < 0) this.lastUnrouted[link] = trip;
  }

  private enqueue(trip: number): void {
    const { queues } = this;
    const { trips, tally, starts } = this.world;
    const link = starts[trip * Start.Size + Start.Link];
    const q = link * Queue.Size;
    trips[trip * Trip.Size + Trip.NextWaiting] = -1;
    if (queues[q + Queue.First] >= 0) trips[queues[q + Queue.Last] * Trip.Size + Trip.NextWaiting] = trip;
    else {
      queues[q + Queue.First] = trip;
      this.busy[tally[Tally.BusySources]++] = link;
    }
    queues[q + Queue.Last] = trip;
    this.count(trip, link);
  }

  private isReady(link: number): boolean {
    return this.world.tally[Tally.Step] >= this.queues[link * Queue.Size + Queue.RetryStep];
  }

  /** The kernel first reads ahead for them all. */
  private tryLinks(start: number, end: number): void {
    const { tried } = this;
    const { sought } = this.world.regions[0];
    for (let i = start; i < end; i++) sought[i - start] = this.queues[tried[i] * Queue.Size + Queue.First];
    this.world.kernel.warmStarts(end - start);
    for (let i = start; i < end; i++) this.drain(tried[i]);
  }

  /** Lets in as many as there is room for. */
  private drain(link: number): void {
    const { queues, world } = this;
    const first = link * Queue.Size + Queue.First;
    for (let trip = queues[first]; trip >= 0; trip = queues[first]) {
      if (this.hasRoute(trip, link)) {
        const v = insert(world, this.physics, trip, trip < this.firstFresh);
        if (v < 0) return this.refuse(link, v);
      } else {
        world.trips[trip * Trip.Size + Trip.State] = TripState.Unroutable;
        world.tally[Tally.Unroutable]++;
      }
      this.dequeue(link);
    }
  }

  private refuse(link: number, refusal: number): void {
    if (refusal === Refusal.Jammed)
      this.queues[link * Queue.Size + Queue.RetryStep] = this.world.tally[Tally.Step] + STEPS_TO_CLEAR;
  }

  private dequeue(link: number): void {
    const { queues } = this;
    const q = link * Queue.Size;
    queues[q + Queue.First] = this.world.trips[queues[q + Queue.First] * Trip.Size + Trip.NextWaiting];
    queues[q + Queue.Checked] = -1;
    this.waiting[link]--;
  }

  private hasRoute(trip: number, link: number): boolean {
    if (this.queues[link * Queue.Size + Queue.Checked] !== this.restrictions.version)
      this.checkRoute(trip, link);
    return this.world.trips[trip * Trip.Size + Trip.Route] !== NO_ROUTE;
  }

  private checkRoute(trip: number, link: number): void {
    const { trips, kinds } = this.world;
    const { version } = this.restrictions;
    const at = trip * Trip.Size + Trip.Route;
    this.queues[link * Queue.Size + Queue.Checked] = version;
    if (version === 0 && trips[at] !== ROUTE_LATER) return;
    const departure = this.timetable.departures[trip];
    const classBit = kinds[departure.type * Kind.Size + Kind.ClassBit];
    trips[at] = this.restrictions.isClosedForGood(link)
      ? NO_ROUTE
      : this.navigator.routeDeparture(trips[at], departure, link, classBit);
  }
}

import type { Timetable } from '@cellway/demand';
import type { Physics } from '../model.ts';
import { BATCH, Kind, Refusal, Start, Tally, Trip, TripState } from '../records.ts';
import type { Roads } from '../roads/roads.ts';
import { NO_ROUTE, ROUTE_LATER } from '../routes/in-advance.ts';
import type { Navigator } from '../routes/navigator.ts';
import type { Entrants } from '../threads/entrants.ts';
import { timeNowS, type World } from '../world.ts';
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
  private readonly departS: Float64Array;
  private readonly physics: Physics;

  constructor(
    roads: Roads,
    private readonly world: World,
    private readonly timetable: Timetable,
    private readonly navigator: Navigator,
    private readonly restrictions: Restrictions,
    private readonly entrants?: Entrants,
  ) {
    const { links } = roads.compiled;
    this.physics = roads.physics;
    this.queues = new Int32Array(links.length * Queue.Size).fill(-1);
    this.busy = new Int32Array(links.length);
    this.tried = new Int32Array(links.length);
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

  release(): void {
    const { world, busy, departS, tried, entrants } = this;
    const { tally } = world;
    const nowS = timeNowS(world);
    while (tally[Tally.NextTrip] < departS.length && departS[tally[Tally.NextTrip]] <= nowS + 1e-6)
      this.enqueue(tally[Tally.NextTrip]++);
    let count = 0;
    for (let i = 0; i < tally[Tally.BusySources]; i++) if (this.isReady(busy[i])) tried[count++] = busy[i];
    if (entrants) count = this.delegate(entrants, count);
    for (let i = 0; i < count; i++) {
      if (i % BATCH === 0) this.warm(i, Math.min(i + BATCH, count));
      this.drain(tried[i]);
    }
    entrants?.handOut();
  }

  /** After the step's stages, in which other threads may have let trips in. */
  close(): void {
    const { busy, queues } = this;
    const { tally } = this.world;
    this.entrants?.collect((link, v) => {
      if (v >= 0) tally[Tally.Driving]++;
      this.hear(link, v);
    });
    let kept = 0;
    for (let i = 0; i < tally[Tally.BusySources]; i++)
      if (queues[busy[i] * Queue.Size + Queue.First] >= 0) busy[kept++] = busy[i];
    tally[Tally.BusySources] = kept;
  }

  /** Leaves what it can of the links to try to their regions, and gives the number that remain. */
  private delegate(entrants: Entrants, count: number): number {
    const { tried, queues } = this;
    let kept = 0;
    for (let i = 0; i < count; i++) entrants.expect(tried[i]);
    for (let i = 0; i < count; i++) {
      const link = tried[i];
      const trip = queues[link * Queue.Size + Queue.First];
      const isAlone = trip === queues[link * Queue.Size + Queue.Last];
      if (!isAlone || !this.hasRoute(trip, link) || !entrants.add(link, trip, this.hasWaited(trip)))
        tried[kept++] = link;
    }
    return kept;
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
  }

  private isReady(link: number): boolean {
    return this.world.tally[Tally.Step] >= this.queues[link * Queue.Size + Queue.RetryStep];
  }

  private hasWaited(trip: number): boolean {
    return this.departS[trip] + this.world.stepS <= timeNowS(this.world);
  }

  /** Has the kernel read ahead for a stretch of the links to try. */
  private warm(start: number, end: number): void {
    const { sought } = this.world.regions[0];
    for (let i = start; i < end; i++)
      sought[i - start] = this.queues[this.tried[i] * Queue.Size + Queue.First];
    this.world.kernel.warmStarts(end - start);
  }

  /** Lets in as many as there is room for. */
  private drain(link: number): void {
    const { queues, world } = this;
    const first = link * Queue.Size + Queue.First;
    for (let trip = queues[first]; trip >= 0; trip = queues[first]) {
      if (this.hasRoute(trip, link)) {
        if (!this.hear(link, insert(world, this.physics, trip, this.hasWaited(trip)))) return;
      } else {
        world.trips[trip * Trip.Size + Trip.State] = TripState.Unroutable;
        world.tally[Tally.Unroutable]++;
        this.dequeue(link);
      }
    }
  }

  /** Takes note of what came of a link's first trip, and says whether it has entered. */
  private hear(link: number, vehicleOrRefusal: number): boolean {
    if (vehicleOrRefusal >= 0) this.dequeue(link);
    else if (vehicleOrRefusal === Refusal.Jammed)
      this.queues[link * Queue.Size + Queue.RetryStep] = this.world.tally[Tally.Step] + STEPS_TO_CLEAR;
    return vehicleOrRefusal >= 0;
  }

  private dequeue(link: number): void {
    const { queues } = this;
    const q = link * Queue.Size;
    const isLast = queues[q + Queue.First] === queues[q + Queue.Last];
    queues[q + Queue.First] = isLast
      ? -1
      : this.world.trips[queues[q + Queue.First] * Trip.Size + Trip.NextWaiting];
    queues[q + Queue.Checked] = -1;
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

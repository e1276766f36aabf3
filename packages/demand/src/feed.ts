// One seed's trips, from everything that a demand describes.
import { drawKey, hashText, InputError, type Notices, Purpose, uniform } from '@cellway/base';
import type { Demand, Departure } from './demand.ts';
import type { Gravity } from './gravity.ts';
import { type Outlook, outlookOf } from './outlook.ts';
import {
  flowStream,
  gravityStream,
  joinStreams,
  listedStream,
  matrixStream,
  type Stream,
} from './streams.ts';
import { TypePicker } from './type-picker.ts';
import type { VehicleType } from './vehicle-types.ts';
import { ZoneEnds } from './zone-ends.ts';

/** Ten times the trips of a metropolis in a day's peak hour. More is taken for a slip. */
export const MOST_TRIPS = 20e6;

export interface FeedOptions {
  seed: number;
  startS: number;
  gravity: () => Gravity;
  notices: Notices;
}

/** Yields a demand's trips as their times come near. They are the same however far it is asked each time. */
export class TripFeed {
  readonly picker: TypePicker;
  readonly outlook: Outlook;
  /** No trip is left. */
  isOver = false;
  private readonly stream: Stream;

  constructor(
    private readonly demand: Demand,
    private readonly options: FeedOptions,
  ) {
    const { trips, flows, generated } = demand;
    const picker = (this.picker = new TypePicker(demand, options.seed));
    this.outlook = outlookOf(demand, options.startS);
    if (this.outlook.trips > MOST_TRIPS)
      throw new InputError(
        `the demand has over ${MOST_TRIPS / 1e6} million trips; check its counts and times`,
      );
    // An unknown type is refused now, not hours into the run.
    for (const part of [trips, flows, generated]) for (const { type } of part) picker.pick(type, 0);
    let zoneEnds: ZoneEnds | undefined;
    const ends = (): ZoneEnds => (zoneEnds ??= new ZoneEnds(options.gravity()));
    this.stream = joinStreams([
      listedStream(trips, picker),
      ...flows.map((flow) => flowStream(flow, picker, options.seed)),
      ...generated.map((entry, i) =>
        entry.matrix
          ? matrixStream(entry, entry.matrix, picker, { ...options, ends })
          : gravityStream(entry, i, picker, options),
      ),
    ]);
  }

  /** The trips before this time that it has not yet given, in order of time. */
  takeUntil(untilS: number): Departure[] {
    const { startS, notices } = this.options;
    const drawn: Departure[] = [];
    this.isOver = !this.stream(untilS, drawn);
    const scaled = this.demand.scalings.reduce((trips, scaling, i) => this.scale(trips, scaling, i), drawn);
    const departures = scaled.filter(({ id, departS }) => {
      if (departS < startS) notices.add('trips left out, as they depart before the start', id);
      return departS >= startS;
    });
    return departures.sort((a, b) => a.departS - b.departS);
  }

  /** Keeps or copies each trip of the period by a draw of its own, so a greater factor only adds trips. */
  private scale(
    trips: Departure[],
    { factor, beginS, endS }: Demand['scalings'][number],
    index: number,
  ): Departure[] {
    const shareKey = drawKey(this.options.seed, index, Purpose.Demand);
    const scaled: Departure[] = [];
    for (const trip of trips) {
      const within = trip.departS >= beginS && trip.departS < endS;
      const copies = within ? Math.floor(factor + uniform(shareKey, trip.key)) : 1;
      if (copies > 0) scaled.push(trip);
      for (let copy = 1; copy < copies; copy++) {
        const id = `${trip.id}${'+'.repeat(index + 1)}${copy}`;
        scaled.push({ ...trip, id, key: hashText(id) });
      }
    }
    return scaled;
  }
}

export interface Timetable {
  types: VehicleType[];
  /** In order of time. */
  departures: Departure[];
}

/** All of a feed at once. */
export function drawTimetable(demand: Demand, options: FeedOptions): Timetable {
  const feed = new TripFeed(demand, options);
  return { types: feed.picker.types, departures: feed.takeUntil(Infinity) };
}

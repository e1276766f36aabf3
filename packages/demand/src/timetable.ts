// One seed's trips, from everything that a demand describes.
import {
  drawKey,
  hash32,
  hashText,
  InputError,
  type Notices,
  portableLog,
  Purpose,
  SECONDS_PER_HOUR,
  uniform,
  uniformStream,
} from '@cellway/base';
import { classMask } from '@cellway/network';
import type { Demand, Flow, GeneratedTrips, Journey, Trip } from './demand.ts';
import type { Gravity } from './gravity.ts';
import { cellStream, departureShares, type Matrix } from './matrix.ts';
import { STANDARD_TYPES, TOWN_MIX, type VehicleType } from './vehicle-types.ts';
import { ZoneEnds } from './zone-ends.ts';

/** Ten times the trips of a metropolis in a day's peak hour; more would not fit in memory. */
export const MOST_TRIPS = 20e6;

export interface Departure {
  id: string;
  /** Keys the driver's random draws. It follows from the id, so a changed scenario meets the same drivers. */
  key: number;
  departS: number;
  /** An index into the timetable's types. */
  type: number;
  journey: Journey;
}

export interface Timetable {
  types: VehicleType[];
  /** In order of time. */
  departures: Departure[];
}

function pickWeighted<Item extends { weight: number }>(items: readonly Item[], share: number): Item {
  let rest = share * items.reduce((sum, item) => sum + item.weight, 0);
  return items.find((item) => (rest -= item.weight) < 0) ?? items[items.length - 1];
}

class TimetableDraft {
  readonly departures: Departure[] = [];
  readonly types: VehicleType[];
  private readonly choices = new Map<string, { type: number; weight: number }[]>();
  private readonly typeKey: number;

  constructor(
    demand: Demand,
    private readonly seed: number,
  ) {
    const byId = new Map([...Object.values(STANDARD_TYPES), ...demand.types].map((type) => [type.id, type]));
    this.types = [...byId.values()];
    this.types.forEach(({ id }, type) => this.choices.set(id, [{ type, weight: 1 }]));
    for (const [id, mix] of Object.entries({
      ...(byId.has('town') ? {} : { town: TOWN_MIX }),
      ...demand.mixes,
    })) {
      const shares = Object.entries(mix).map(([name, weight]) => ({ type: this.pickType(name, 0), weight }));
      this.choices.set(id, shares);
    }
    this.typeKey = drawKey(seed, 0, Purpose.Driver);
  }

  addTrip({ id, departS, type, journey }: Trip): void {
    const key = hashText(id);
    this.departures.push({
      id,
      key,
      departS,
      type: this.pickType(type, uniform(this.typeKey, key)),
      journey,
    });
  }

  addFlow({ id, type, beginS, endS, perHour, arrivals, journeys }: Flow): void {
    if (perHour <= 0 || journeys.length === 0) return;
    const headwayS = SECONDS_PER_HOUR / perHour;
    this.expect((endS - beginS) / headwayS);
    const random = uniformStream(this.seed, Purpose.Demand, hashText(id));
    let departS = beginS;
    for (let i = 0; ; i++) {
      departS =
        arrivals === 'regular' ? beginS + i * headwayS : departS - headwayS * portableLog(1 - random());
      if (departS >= endS - 1e-9) return;
      this.addTrip({ id: `${id}.${i}`, departS, type, journey: pickWeighted(journeys, random()).journey });
    }
  }

  addGenerated({ count, beginS, endS, type: mix }: GeneratedTrips, stream: number, gravity: Gravity): void {
    this.expect(count);
    const random = uniformStream(this.seed, Purpose.Layout, stream);
    const prefix = stream === 0 ? 'trip.' : `trip${stream + 1}.`;
    const masks = this.types.map((type) => classMask(type.vehicleClass));
    for (let i = 0; i < count; i++) {
      const departS = beginS + Math.floor(((i + random()) * (endS - beginS)) / count);
      const type = this.pickType(mix, random());
      const journey = gravity.draw(masks[type], random);
      if (!journey) {
        throw new InputError(
          `no trip can be drawn for a ${this.types[type].id}, as no two links that it may use are joined; check the map`,
        );
      }
      this.departures.push({ id: prefix + i, key: hash32(i + (stream << 25)), departS, type, journey });
    }
  }

  addMatrix({ count, beginS, endS, type: mix }: GeneratedTrips, matrix: Matrix, ends: ZoneEnds): void {
    this.expect(count);
    const masks = this.types.map((type) => classMask(type.vehicleClass));
    for (const cell of matrix.cells) {
      const { name, random } = cellStream(matrix, cell, this.seed);
      departureShares(matrix, cell.trips, random).forEach((share, i) => {
        const [id, type] = [`${name}.${i}`, this.pickType(mix, random())];
        const journey = ends.draw(cell.origin, cell.destination, masks[type], random);
        const departS = beginS + Math.floor(share * (endS - beginS));
        this.departures.push({ id, key: hashText(id), departS, type, journey });
      });
    }
  }

  /** Keeps or copies each trip of the period by a draw of its own, so a greater factor only adds trips. */
  scale({ factor, beginS, endS }: Demand['scalings'][number], index: number): void {
    this.expect((factor - 1) * this.departures.length);
    const shareKey = drawKey(this.seed, index, Purpose.Demand);
    for (const trip of this.departures.splice(0)) {
      const within = trip.departS >= beginS && trip.departS < endS;
      const copies = within ? Math.floor(factor + uniform(shareKey, trip.key)) : 1;
      if (copies > 0) this.departures.push(trip);
      for (let copy = 1; copy < copies; copy++) {
        const id = `${trip.id}${'+'.repeat(index + 1)}${copy}`;
        this.departures.push({ ...trip, id, key: hashText(id) });
      }
    }
  }

  private pickType(id: string, share: number): number {
    const choices = this.choices.get(id);
    if (!choices) {
      const known = [...this.choices.keys()].slice(0, 12).join(', ');
      throw new InputError(`there is no vehicle type or mix "${id}"; define it, or choose from ${known}`);
    }
    return pickWeighted(choices, share).type;
  }

  private expect(moreTrips: number): void {
    if (this.departures.length + moreTrips > MOST_TRIPS)
      throw new InputError(
        `the demand has over ${MOST_TRIPS / 1e6} million trips; check its counts and times`,
      );
  }
}

export function drawTimetable(
  demand: Demand,
  options: { seed: number; startS: number; gravity: () => Gravity; notices: Notices },
): Timetable {
  const draft = new TimetableDraft(demand, options.seed);
  for (const trip of demand.trips) draft.addTrip(trip);
  for (const flow of demand.flows) draft.addFlow(flow);
  let ends: ZoneEnds | undefined;
  demand.generated.forEach((entry, i) => {
    if (entry.matrix) draft.addMatrix(entry, entry.matrix, (ends ??= new ZoneEnds(options.gravity())));
    else if (entry.count > 0) draft.addGenerated(entry, i, options.gravity());
  });
  demand.scalings.forEach((scaling, i) => draft.scale(scaling, i));
  const departures = draft.departures.filter(({ id, departS }) => {
    if (departS < options.startS) options.notices.add('trips left out, as they depart before the start', id);
    return departS >= options.startS;
  });
  return { types: draft.types, departures: departures.sort((a, b) => a.departS - b.departS) };
}

// A list of trips, a row each, as a survey or an activity model gives it.
import { Gravity, type Journey, type Trip, type Zone, ZoneEnds } from '@cellway/demand';
import { findTable, quoted, type Sheet, type TableRow } from '@cellway/formats';
import { hashText, InputError, Purpose, uniformStream } from '@cellway/base';
import { buildTurnGraph, type ClassMask, compileNetwork } from '@cellway/network';
import { DESTINATION, inRow, ORIGIN, timeIn, TYPE } from './rows.ts';
import type { Zones } from './zones.ts';

function axis(ends: string[], names: string[]): { also: string[]; optional: true } {
  return { also: ends.flatMap((end) => names.map((name) => `${end} ${name}`)), optional: true };
}

const [LON, LAT] = [
  ['lon', 'lng', 'longitude'],
  ['lat', 'latitude'],
];
const COLUMNS = {
  depart: { also: ['planned s', 'departure', 'departure time', 'depart s', 'time', 'start', 'start time'] },
  id: { also: ['vehicle', 'trip', 'trip id', 'vehicle id'], optional: true },
  from: { also: ORIGIN, optional: true },
  to: { also: DESTINATION, optional: true },
  from_lon: axis([...ORIGIN, 'start'], LON),
  from_lat: axis([...ORIGIN, 'start'], LAT),
  to_lon: axis([...DESTINATION, 'end'], LON),
  to_lat: axis([...DESTINATION, 'end'], LAT),
  route: { also: ['links', 'edges'], optional: true },
  type: TYPE,
};

type Row = TableRow<keyof typeof COLUMNS>;

/** A zone, or the links round a coordinate, each with its place along it. */
type End = { zone: Zone; positionM?: number }[];

/** Of the links round a coordinate, this many are tried for one that the trip can use. */
const LINKS_TRIED = 6;

class TripReader {
  private lazy?: { gravity: Gravity; ends: ZoneEnds };

  constructor(private readonly zones: Zones) {}

  journey(row: Row, id: string, vehicleClass: ClassMask): Journey {
    const route = row.optionalText('route')?.split(/\s+/);
    if (route) {
      const missing = route.find((link) => !this.zones.network.graph.hasEdge(link));
      if (missing === undefined) return { from: route[0], to: route.at(-1)!, route };
      throw row.error(
        `the network has no link ${quoted(missing)}; list the route's links with spaces between`,
      );
    }
    const [origins, destinations] = [this.end(row, 'from'), this.end(row, 'to')];
    const { gravity, ends } = (this.lazy ??= this.prepare());
    const random = uniformStream(0, Purpose.Demand, hashText(id));
    const index = (link: string): number => gravity.compiled.linkIndex.get(link)!;
    let first: Journey | undefined;
    for (let rank = 0; rank < origins.length + destinations.length - 1; rank++) {
      for (const [i, origin] of origins.entries()) {
        const destination = destinations[rank - i];
        if (!destination) continue;
        const journey = ends.draw(origin.zone, destination.zone, vehicleClass, random);
        if (origin.positionM !== undefined)
          [journey.departPositionM, journey.departSpeedMs] = [origin.positionM, 0];
        if (destination.positionM !== undefined) journey.arrivalPositionM = destination.positionM;
        const runsBack = journey.from === journey.to && destination.positionM! < origin.positionM!;
        if (!runsBack && gravity.joins(index(journey.from), index(journey.to), vehicleClass)) return journey;
        first ??= journey;
      }
    }
    return first!;
  }

  private prepare(): { gravity: Gravity; ends: ZoneEnds } {
    const compiled = compileNetwork(this.zones.network);
    const gravity = new Gravity(compiled, buildTurnGraph(compiled));
    return { gravity, ends: new ZoneEnds(gravity) };
  }

  private end(row: Row, end: 'from' | 'to'): End {
    const id = row.optionalText(end);
    if (id !== undefined) return [{ zone: inRow(row, () => this.zones.get(id)) }];
    if (row.optionalText(`${end}_lon`) === undefined)
      throw row.error(
        `give a link or zone under "${end}", a place under "${end}_lon" and "${end}_lat", or a "route"`,
      );
    const lon = row.number(`${end}_lon`, { min: -180, max: 180 });
    const lat = row.number(`${end}_lat`, { min: -90, max: 90 });
    const near = inRow(row, () => this.zones.linksNear([lon, lat], `${lon}, ${lat}`));
    return near
      .slice(0, LINKS_TRIED)
      .map(({ link, positionM }) => ({ zone: this.zones.ofLink(link.id), positionM }));
  }
}

/** `classesOf` refuses a type that is not known. */
export function tableTrips(sheet: Sheet, zones: Zones, classesOf: (type: string) => ClassMask): Trip[] {
  const [reader, seen] = [new TripReader(zones), new Set<string>()];
  const { rows } = findTable([sheet], COLUMNS, zones.notices);
  if (rows.length === 0)
    throw new InputError(`${sheet.file}: there are no rows under the header; add the trips`);
  return rows.map((row, i) => {
    const [id, type] = [row.optionalText('id') ?? `row${i + 1}`, row.optionalText('type') ?? 'car'];
    if (seen.has(id)) throw row.error(`${quoted(id)} is there twice; give each trip its own id`);
    seen.add(id);
    const classes = inRow(row, () => classesOf(type));
    return { id, type, departS: timeIn(row, 'depart'), journey: reader.journey(row, id, classes & -classes) };
  });
}

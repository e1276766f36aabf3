import { direction, type Point, pointAlong } from '@cellway/network';
import type { Run } from '../run.ts';
import { Count, Kind, Seg, Tally, Trip, Veh } from '../state/records.ts';
import { type Place, placeOf } from './places.ts';

/** The vehicles on the road now, one entry each, in no set order. The next reading overwrites it. */
export class Frame {
  count = 0;
  /** An index into the run's departures. */
  trip = new Int32Array(0);
  /** A lane, numbered as in the compiled network, or a connector, numbered on from the last lane. */
  segment = new Int32Array(0);
  /** Of the front. */
  positionM = new Float64Array(0);
  speedMs = new Float64Array(0);
  /** The body alone. */
  lengthM = new Float64Array(0);
  /** Since it departed. */
  drivenM = new Float64Array(0);
  private readonly places: Place[];

  constructor(private readonly run: Run) {
    this.places = new Array<Place>(run.world.segments.length >> Seg.Shift);
  }

  read(): this {
    const { world, timetable } = this.run;
    const { vehicles, trips, cellM, stepS } = world;
    if (this.trip.length < world.tally[Tally.Driving]) this.grow(2 * world.tally[Tally.Driving]);
    let at = 0;
    for (const { list, counts } of world.regions) {
      for (let i = 0; i < counts[Count.Vehicles]; i++, at++) {
        const v = list[i];
        this.trip[at] = vehicles[v + Veh.Trip];
        this.segment[at] = vehicles[v + Veh.Segment] >> Seg.Shift;
        this.positionM[at] = vehicles[v + Veh.Position] * cellM;
        this.speedMs[at] = (vehicles[v + Veh.Speed] * cellM) / stepS;
        const startCells = trips[this.trip[at] * Trip.Size + Trip.Distance];
        this.drivenM[at] = ((vehicles[v + Veh.Odometer] - startCells) | 0) * cellM;
        const { lengthM } = timetable.types[vehicles[v + Veh.Type] / Kind.Size];
        this.lengthM[at] = Math.min(lengthM, vehicles[v + Veh.Length] * cellM);
      }
    }
    this.count = at;
    return this;
  }

  placeOf(segment: number): Place {
    const { roads, world } = this.run;
    return (this.places[segment] ??= placeOf(
      roads.compiled,
      segment,
      world.segments[(segment << Seg.Shift) + Seg.Cells] * world.cellM,
    ));
  }

  /** Where an entry's front is on the map, and the way that it faces. */
  locate(entry: number): { point: Point; heading: Point } {
    const { shape, scale } = this.placeOf(this.segment[entry]);
    const alongM = this.positionM[entry] * scale;
    const point = pointAlong(shape, alongM);
    return { point, heading: direction(pointAlong(shape, alongM - this.lengthM[entry] / 2), point) };
  }

  private grow(capacity: number): void {
    [this.trip, this.segment] = [0, 1].map(() => new Int32Array(capacity));
    [this.positionM, this.speedMs, this.lengthM, this.drivenM] = [0, 1, 2, 3].map(
      () => new Float64Array(capacity),
    );
  }
}

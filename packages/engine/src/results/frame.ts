import { metresPerSecond } from '@cellway/base';
import { direction, type Point, pointAlong } from '@cellway/network';
import { vehiclesOnLink } from '../between-steps/fleet.ts';
import { linkNumber } from '../routes/journeys.ts';
import type { Run } from '../run.ts';
import { Count, Kind, Seg, SegFlag, Tally, Trip, Veh, VehFlag } from '../state/records.ts';
import { type Place, placeOf } from './places.ts';
import type { Frame, VehicleOnLink } from './readings.ts';

export class FrameReader implements Frame {
  count = 0;
  trip = new Int32Array(0);
  type = new Int32Array(0);
  segment = new Int32Array(0);
  positionM = new Float64Array(0);
  speedMs = new Float64Array(0);
  lengthM = new Float64Array(0);
  drivenM = new Float64Array(0);
  private readonly places: Place[];

  constructor(private readonly run: Run) {
    this.places = new Array<Place>(run.world.segments.length >> Seg.Shift);
  }

  read(): this {
    const { world, book } = this.run;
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
        const startCells = trips[vehicles[v + Veh.Slot] * Trip.Size + Trip.Distance];
        this.drivenM[at] = ((vehicles[v + Veh.Odometer] - startCells) | 0) * cellM;
        const { lengthM } = book.types[(this.type[at] = vehicles[v + Veh.Type] / Kind.Size)];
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

  locate(entry: number): { point: Point; heading: Point } {
    const { shape, scale } = this.placeOf(this.segment[entry]);
    const alongM = this.positionM[entry] * scale;
    const point = pointAlong(shape, alongM);
    return { point, heading: direction(pointAlong(shape, alongM - this.lengthM[entry] / 2), point) };
  }

  private grow(capacity: number): void {
    [this.trip, this.type, this.segment] = [0, 1, 2].map(() => new Int32Array(capacity));
    [this.positionM, this.speedMs, this.lengthM, this.drivenM] = [0, 1, 2, 3].map(
      () => new Float64Array(capacity),
    );
  }
}

export function readLink({ world, roads, book }: Run, id: string): VehicleOnLink[] {
  const { vehicles, segments, cellM } = world;
  return Array.from(vehiclesOnLink(world, linkNumber(roads.compiled, id, 'vehiclesOn')), (v) => ({
    vehicle: book.ledger.idOf(vehicles[v + Veh.Trip]),
    lane: segments[vehicles[v + Veh.Segment] + Seg.Flags] & SegFlag.LaneMask,
    positionM: vehicles[v + Veh.Position] * cellM,
    speedMs: metresPerSecond(vehicles[v + Veh.Speed], world),
    hasStopsLeft: (vehicles[v + Veh.Flags] & VehFlag.HasHalt) !== 0,
  }));
}

// Each part of a demand is a stream of departures in order of time, drawn only as far as they are asked for.
import {
  hash32,
  hashText,
  InputError,
  portableLog,
  Purpose,
  SECONDS_PER_HOUR,
  uniformStream,
} from '@cellway/base';
import { classMask } from '@cellway/network';
import type { Departure, Flow, GeneratedTrips, Trip } from './demand.ts';
import type { Gravity } from './gravity.ts';
import { cellStream, departureShares, type Matrix, type MatrixCell } from './matrix.ts';
import { pickWeighted, type TypePicker } from './type-picker.ts';
import type { ZoneEnds } from './zone-ends.ts';

/** Appends the departures before a time that it has not given yet, and says whether any may follow. */
export type Stream = (untilS: number, into: Departure[]) => boolean;

export function departureOf({ id, departS, type, journey }: Trip, picker: TypePicker): Departure {
  const key = hashText(id);
  return { id, key, departS, type: picker.pickFor(type, key), journey };
}

export function listedStream(trips: readonly Trip[], picker: TypePicker): Stream {
  const sorted = trips.toSorted((a, b) => a.departS - b.departS);
  let next = 0;
  return (untilS, into) => {
    while (next < sorted.length && sorted[next].departS < untilS)
      into.push(departureOf(sorted[next++], picker));
    return next < sorted.length;
  };
}

export function flowStream(flow: Flow, picker: TypePicker, seed: number): Stream {
  const { id, type, beginS, endS, perHour, arrivals, journeys, count = Infinity } = flow;
  if (perHour <= 0 || journeys.length === 0) return () => false;
  const headwayS = SECONDS_PER_HOUR / perHour;
  const random = uniformStream(seed, Purpose.Demand, hashText(id));
  let made = 0;
  const after = (lastS: number): number =>
    arrivals === 'regular' ? beginS + made * headwayS : lastS - headwayS * portableLog(1 - random());
  let departS = after(beginS);
  const goesOn = (): boolean => departS < endS - 1e-9 && made < count;
  return (untilS, into) => {
    for (; goesOn() && departS < untilS; departS = after(departS)) {
      const { journey } = pickWeighted(journeys, random());
      into.push(departureOf({ id: `${id}.${made++}`, departS, type, journey }, picker));
    }
    return goesOn();
  };
}

/** Trips between any streets of the map. `index` is the entry's among the generated ones. */
export function gravityStream(
  { count, beginS, endS, type: mix }: GeneratedTrips,
  index: number,
  picker: TypePicker,
  { seed, gravity }: { seed: number; gravity: () => Gravity },
): Stream {
  const random = uniformStream(seed, Purpose.Layout, index);
  const prefix = index === 0 ? 'trip.' : `trip${index + 1}.`;
  let made = 0;
  const nextS = (): number => beginS + Math.floor(((made + random()) * (endS - beginS)) / count);
  let departS = nextS();
  return (untilS, into) => {
    for (; made < count && departS < untilS; made++, departS = nextS()) {
      const type = picker.pick(mix, random());
      const journey = gravity().draw(classMask(picker.types[type].vehicleClass), random);
      if (!journey) {
        throw new InputError(
          `no trip can be drawn for a ${picker.types[type].id}, as no two links that it may use are joined; check the map`,
        );
      }
      into.push({ id: prefix + made, key: hash32(made + (index << 25)), departS, type, journey });
    }
    return made < count;
  };
}

/** A table's times are drawn when its period begins, and each trip's ends when it is near. */
export function matrixStream(
  { beginS, endS, type: mix }: GeneratedTrips,
  matrix: Matrix,
  picker: TypePicker,
  { seed, ends }: { seed: number; ends: () => ZoneEnds },
): Stream {
  const streamOf = (cell: MatrixCell): Stream => {
    const { name, random } = cellStream(matrix, cell, seed);
    const timesS = departureShares(matrix, cell.trips, random).map(
      (share) => beginS + Math.floor(share * (endS - beginS)),
    );
    let made = 0;
    return (untilS, into) => {
      for (; made < timesS.length && timesS[made] < untilS; made++) {
        const [id, type] = [`${name}.${made}`, picker.pick(mix, random())];
        const journey = ends().draw(
          cell.origin,
          cell.destination,
          classMask(picker.types[type].vehicleClass),
          random,
        );
        into.push({ id, key: hashText(id), departS: timesS[made], type, journey });
      }
      return made < timesS.length;
    };
  };
  let cells: Stream | undefined;
  return (untilS, into) =>
    untilS <= beginS || (cells ??= joinStreams(matrix.cells.map(streamOf)))(untilS, into);
}

/** One after another, so not in order of time. */
export function joinStreams(streams: Stream[]): Stream {
  return (untilS, into) => (streams = streams.filter((stream) => stream(untilS, into))).length > 0;
}

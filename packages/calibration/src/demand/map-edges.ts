import type { Journey } from '@cellway/demand';
import { clamp } from '@cellway/base';
import type { CompiledNetwork } from '@cellway/network';
import { sumOf } from '../counts/series.ts';

/** A usual trip by car in a city. On a map as wide, about half of all trips' ends lie beyond its edge. */
const USUAL_TRIP_M = 8000;
const MOST_FACTOR = 8;

/** Weights that add up to 1, under which a small map is mostly driven through, as real ones are. */
export function weighByEdges({ junctions }: CompiledNetwork, journeys: readonly Journey[]): number[] {
  const [widthM, heightM] = (['x', 'y'] as const).map((axis) => {
    const places = Float64Array.from(junctions, (junction) => junction[axis]).sort();
    return places.at(-1)! - places[0];
  });
  const outerEnds = journeys.map(
    (one) => Number(one.departPositionM === undefined) + Number(one.arrivalPositionM === undefined),
  );
  const outer = sumOf(outerEnds, (ends) => ends);
  const [wantedOdds, drawnOdds] = [
    (2 * USUAL_TRIP_M) / (widthM + heightM + 1),
    (outer + 1) / (2 * journeys.length - outer + 1),
  ];
  const factor = clamp(wantedOdds / drawnOdds, 1, MOST_FACTOR);
  const weights = outerEnds.map((ends) => [1, factor, factor * factor][ends]);
  const total = sumOf(weights, (weight) => weight);
  return weights.map((weight) => weight / total);
}

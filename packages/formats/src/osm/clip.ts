// Cuts a way at the edge of a box.
import { createProjector, distanceM, type LonLat, longitudeNear } from '@cellway/network';
import type { Bounds } from './osm-data.ts';

/** A road that leaves a junction keeps this much, even beyond the edge, so that the junction stays whole. */
const SHORTEST_STUB_M = 30;

export interface Placed {
  id: number;
  place: LonLat;
}

/** One of a way's nodes, or with no id a place between two of them. */
export type ClippedNode = Placed | { id?: undefined; place: LonLat };

type Stretch = [fromM: number, toM: number];

/** A box whose west lies east of its east runs across longitude 180. */
export function isWithin([lon, lat]: LonLat, [west, south, east, north]: Bounds): boolean {
  return (
    (west <= east ? lon >= west && lon <= east : lon >= west || lon <= east) && lat >= south && lat <= north
  );
}

/** The shares of a line between which it lies in the box, by Liang and Barsky. */
function sharesWithin(
  a: LonLat,
  b: LonLat,
  [west, south, east, north]: Bounds,
): [number, number] | undefined {
  const eastmost = east < west ? east + 360 : east;
  const lon = longitudeNear(a[0], (west + eastmost) / 2);
  let [first, last] = [0, 1];
  for (const [start, change, low, high] of [
    [lon, longitudeNear(b[0], lon) - lon, west, eastmost],
    [a[1], b[1] - a[1], south, north],
  ]) {
    if (change === 0 && (start < low || start > high)) return undefined;
    if (change === 0) continue;
    const [atLow, atHigh] = [(low - start) / change, (high - start) / change];
    [first, last] = [Math.max(first, Math.min(atLow, atHigh)), Math.min(last, Math.max(atLow, atHigh))];
  }
  return first < last ? [first, last] : undefined;
}

function united(stretches: Stretch[]): Stretch[] {
  const whole: Stretch[] = [];
  for (const [fromM, toM] of stretches.sort((a, b) => a[0] - b[0])) {
    const last = whole.at(-1);
    if (last && fromM <= last[1] + 1e-6) last[1] = Math.max(last[1], toM);
    else whole.push([fromM, toM]);
  }
  return whole;
}

function slice(nodes: readonly Placed[], alongM: readonly number[], [fromM, toM]: Stretch): ClippedNode[] {
  const cutAt = (atM: number): ClippedNode[] => {
    const i = alongM.findIndex((nodeM) => nodeM >= atM - 1e-6);
    if (alongM[i] <= atM + 1e-6) return [];
    const [a, b, share] = [
      nodes[i - 1].place,
      nodes[i].place,
      (atM - alongM[i - 1]) / (alongM[i] - alongM[i - 1]),
    ];
    return [{ place: [a[0] + share * (longitudeNear(b[0], a[0]) - a[0]), a[1] + share * (b[1] - a[1])] }];
  };
  return [
    ...cutAt(fromM),
    ...nodes.filter((_, i) => alongM[i] >= fromM - 1e-6 && alongM[i] <= toM + 1e-6),
    ...cutAt(toM),
  ];
}

/** The parts of a line of nodes that lie in the box. `isShared` tells the nodes where other ways join. */
export function clip(
  nodes: readonly Placed[],
  box: Bounds,
  isShared: (id: number) => boolean,
): ClippedNode[][] {
  if (nodes.every(({ place }) => isWithin(place, box))) return [[...nodes]];
  const shares = nodes.slice(1).map(({ place }, i) => sharesWithin(nodes[i].place, place, box));
  if (!shares.some(Boolean) && !nodes.some(({ place }) => isWithin(place, box))) return [];
  const points = nodes.map(({ place }) => place).map(createProjector({ origin: nodes[0].place }).toMetres);
  const alongM = [0];
  points.slice(1).forEach((point, i) => alongM.push(alongM[i] + distanceM(points[i], point)));
  const inside = shares.flatMap((own, i) =>
    own ? [own.map((share) => alongM[i] + share * (alongM[i + 1] - alongM[i])) as Stretch] : [],
  );
  const stubs = alongM
    .filter((_, i) => isWithin(nodes[i].place, box) && isShared(nodes[i].id))
    .map((atM): Stretch => [
      Math.max(atM - SHORTEST_STUB_M, 0),
      Math.min(atM + SHORTEST_STUB_M, alongM.at(-1)!),
    ]);
  return united([...inside, ...stubs]).map((stretch) => slice(nodes, alongM, stretch));
}

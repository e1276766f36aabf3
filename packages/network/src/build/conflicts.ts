import { round } from '@cellway/base';
import { distanceM, type Point, pointAlong, shapeLengthM } from '../geometry.ts';
import type { Conflict, Connector } from '../model.ts';

export const VEHICLE_WIDTH_M = 2;
/** Paths that cross at a shallow angle share a long stretch, but not without end. */
const LONGEST_HALF_ZONE_M = 6;

type Stretch = [from: number, to: number];

/** A connector's drawing, measured once. */
interface Path {
  shape: Point[];
  /** Per piece: its start's x and y, and how far it runs in each. */
  pieces: number[];
  drawnM: number;
  lengthM: number;
}

const PIECE_VALUES = 4;

function pathOf({ shape, lengthM }: Connector): Path {
  const pieces = [];
  for (let i = 1; i < shape.length; i++) {
    const start = shape[i - 1];
    pieces.push(start[0], start[1], shape[i][0] - start[0], shape[i][1] - start[1]);
  }
  return { shape, pieces, lengthM, drawnM: shapeLengthM(shape) };
}

/** From metres along the drawing to metres along the stored length. */
function stretchOf({ drawnM, lengthM }: Path, fromM: number, toM: number): Stretch {
  const scale = drawnM > 0 ? lengthM / drawnM : 0;
  return [round(Math.max(fromM, 0) * scale, 2), toM >= drawnM ? lengthM : round(toM * scale, 2)];
}

/** From where the two come within a vehicle's width of each other, to their common end. */
function mergeZones(a: Path, b: Path): [Stretch, Stretch] {
  const apartM = (backM: number): number =>
    distanceM(pointAlong(a.shape, a.drawnM - backM), pointAlong(b.shape, b.drawnM - backM));
  const shorterM = Math.min(a.drawnM, b.drawnM);
  let backM = 3;
  while (backM < shorterM && apartM(backM) < VEHICLE_WIDTH_M) backM += 1.5;
  return [stretchOf(a, a.drawnM - backM, Infinity), stretchOf(b, b.drawnM - backM, Infinity)];
}

/** Widens a zone to hold a vehicle at a crossing, which lies this share along the piece before a point. */
function widen(zone: Stretch, shape: readonly Point[], point: number, share: number, halfM: number): void {
  let startM = 0;
  for (let i = 1; i < point; i++) startM += distanceM(shape[i - 1], shape[i]);
  const atM = startM + share * distanceM(shape[point - 1], shape[point]);
  zone[0] = Math.min(zone[0], atM - halfM);
  zone[1] = Math.max(zone[1], atM + halfM);
}

/** From the first to the last place where the drawings cross, widened by a vehicle. */
function crossingZones(a: Path, b: Path): [Stretch, Stretch] | undefined {
  let zones: [Stretch, Stretch] | undefined;
  const p = a.pieces;
  const q = b.pieces;
  for (let i = 1, s = 0; s < p.length; i++, s += PIECE_VALUES) {
    const px = p[s + 2];
    const py = p[s + 3];
    for (let j = 1, t = 0; t < q.length; j++, t += PIECE_VALUES) {
      const dx = q[t] - p[s];
      const dy = q[t + 1] - p[s + 1];
      const cross = px * q[t + 3] - py * q[t + 2];
      const shareA = (dx * q[t + 3] - dy * q[t + 2]) / cross;
      if (!(shareA >= 0 && shareA <= 1)) continue;
      const shareB = (dx * py - dy * px) / cross;
      if (!(shareB >= 0 && shareB <= 1)) continue;
      const pieceA = distanceM(a.shape[i - 1], a.shape[i]);
      const pieceB = distanceM(b.shape[j - 1], b.shape[j]);
      const halfM = Math.min(
        ((VEHICLE_WIDTH_M / 2) * pieceA * pieceB) / Math.abs(cross),
        LONGEST_HALF_ZONE_M,
      );
      zones ??= [
        [Infinity, -Infinity],
        [Infinity, -Infinity],
      ];
      widen(zones[0], a.shape, i, shareA, halfM);
      widen(zones[1], b.shape, j, shareB, halfM);
    }
  }
  if (!zones || !(zones[0][0] < zones[0][1])) return undefined;
  return [stretchOf(a, zones[0][0], zones[0][1]), stretchOf(b, zones[1][0], zones[1][1])];
}

/** Every pair of a junction's connectors that crosses or merges. `whoYields` is asked with their indices. */
export function findConflicts(
  connectors: readonly Connector[],
  whoYields: (first: number, second: number) => Conflict['yields'],
): Conflict[] {
  const paths: Path[] = [];
  for (const connector of connectors) paths.push(pathOf(connector));
  const conflicts: Conflict[] = [];
  for (let first = 0; first < connectors.length; first++) {
    for (let second = first + 1; second < connectors.length; second++) {
      const a = connectors[first];
      const b = connectors[second];
      if (a.fromLink === b.fromLink && a.fromLane === b.fromLane) continue;
      const merge = a.toLink === b.toLink && a.toLane === b.toLane;
      const zones = (merge ? mergeZones : crossingZones)(paths[first], paths[second]);
      if (!zones) continue;
      conflicts.push({
        first,
        second,
        firstM: zones[0],
        secondM: zones[1],
        merge,
        yields: whoYields(first, second),
      });
    }
  }
  return conflicts;
}

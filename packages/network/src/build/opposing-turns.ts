// Drivers who turn across each other's road from opposite sides pass nose to nose, on a flatter line than the
// plain curve. Drawn with that curve, their paths would cross twice, and the two turns could never go together.
import { round } from '@cellway/base';
import { nearestOnShape, type Point, shapeLengthM } from '../geometry.ts';
import { type Connector, type Junction, type Network, outwardTurn } from '../model.ts';
import { findConflicts, VEHICLE_WIDTH_M } from './conflicts.ts';
import { areOpposing } from './priority.ts';
import { groupBy } from './street-map.ts';

/** How far a curve may be drawn toward its chord. */
const FLATTENINGS = [0.25, 0.5, 0.75, 0.9];

function flattened(connector: Connector, share: number): Connector {
  const [start, end] = [connector.shape[0], connector.shape.at(-1)!];
  const shape = connector.shape.map((point, i, { length }) => {
    const onChord = (axis: number): number => start[axis] + ((end[axis] - start[axis]) * i) / (length - 1);
    return point.map((value, axis) => value + share * (onChord(axis) - value)) as Point;
  });
  return { ...connector, shape, lengthM: Math.max(round(shapeLengthM(shape), 2), 0.1) };
}

function cross(turns: readonly Connector[]): boolean {
  return findConflicts(turns, () => 'none').some(
    ({ first, second }) => turns[first].fromLink !== turns[second].fromLink,
  );
}

function haveRoom(turns: readonly Connector[]): boolean {
  const isClear = (a: Connector, b: Connector): boolean =>
    a.fromLink === b.fromLink ||
    a.shape.every((point) => nearestOnShape(b.shape, point).offM >= VEHICLE_WIDTH_M);
  return turns.every((a) => turns.every((b) => isClear(a, b))) && !cross(turns);
}

/**
 * At lights, redraws the opposing turns that have lanes of their own, and so may get arrows, where they have room to
 * pass. Call it before working out the conflicts.
 */
export function letOpposingTurnsPass(
  { graph, drivingSide }: Network,
  { control, connectors }: Junction,
): void {
  if (control !== 'signal') return;
  const outward = connectors.filter(({ turn }) => turn === outwardTurn(drivingSide));
  const hasOwnLane = ({ fromLink, fromLane }: Connector): boolean =>
    !connectors.some((c) => c.fromLink === fromLink && c.fromLane === fromLane && c.turn === 'straight');
  const byLink = groupBy(outward, ({ fromLink }) => [graph.getEdgeAttributes(fromLink)]);
  const approaches = [...byLink].filter(([, turns]) => turns.some(hasOwnLane));
  for (const [i, [link, own]] of approaches.entries()) {
    for (const [other, others] of approaches.slice(i + 1)) {
      const turns = [...own, ...others];
      if (!areOpposing(link, other) || !cross(turns)) continue;
      const passing = FLATTENINGS.map((share) => turns.map((turn) => flattened(turn, share))).find(haveRoom);
      passing?.forEach((turn, k) => Object.assign(turns[k], turn));
    }
  }
}

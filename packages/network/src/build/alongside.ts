// A map ends a slip road in the middle of the road that it joins or leaves, so their drawings overlap.
// Paths that keep their order from side to side never cross, whatever the drawings do.
import { endDirection, turnAngleDeg } from '../geometry.ts';
import { type Connector, type Network, outwardTurn } from '../model.ts';

export const WIDEST_CONFLUENCE_DEG = 50;

export function runAlongside(
  network: Network,
  a: Connector,
  b: Connector,
  all: readonly Connector[],
): boolean {
  const { graph, drivingSide } = network;
  if (a.fromLink === b.fromLink) {
    const turns = [drivingSide, 'straight', outwardTurn(drivingSide), 'u-turn'];
    const outward =
      a.toLink === b.toLink ? a.toLane - b.toLane : turns.indexOf(a.turn) - turns.indexOf(b.turn);
    return outward * (a.fromLane - b.fromLane) > 0;
  }
  if (!all.every(({ toLink, turn }) => toLink === a.toLink && turn === 'straight')) return false;
  const [headingA, headingB] = [a, b].map(({ fromLink }) =>
    endDirection(graph.getEdgeAttributes(fromLink).shape),
  );
  return Math.abs(turnAngleDeg(headingA, headingB)) < WIDEST_CONFLUENCE_DEG;
}

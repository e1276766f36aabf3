// Moves the ends of links back from a junction that has grown. Only the drawing changes, so storage is kept.
import { endDirection, type Point, shapeLengthM, sliceShape, startDirection } from '../geometry.ts';
import { type Link, linksInto, linksOutOf, type Network } from '../model.ts';
import { laneEnd, laneStart } from '../shapes.ts';

const KERB_RADIUS_M = 2.5;
/** Arms that are nearer to parallel than this sine do not cross each other. */
const LEAST_CROSSING = 0.5;
const SHORTEST_DRAWING_M = 2;

interface Arm {
  link: Link;
  enters: boolean;
  end: Point;
  away: Point;
  edges: Point[];
}

function armOf(network: Network, link: Link, enters: boolean): Arm {
  const [x, y] = enters ? endDirection(link.shape) : startDirection(link.shape);
  const edge = (lane: number): Point => (enters ? laneEnd : laneStart)(link, lane, network.drivingSide);
  return {
    link,
    enters,
    end: link.shape[enters ? link.shape.length - 1 : 0],
    away: enters ? [-x, -y] : [x, y],
    edges: [edge(-0.5), edge(link.lanes.length - 0.5)],
  };
}

const cross = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0];

/** How far along an arm the lines of another's edges cross it. */
function overlapM({ end, away }: Arm, other: Arm): number {
  const sine = cross(away, other.away);
  if (Math.abs(sine) < LEAST_CROSSING) return 0;
  const crossingsM = other.edges.map(([x, y]) => cross([x - end[0], y - end[1]], other.away) / sine);
  return Math.max(...crossingsM) + KERB_RADIUS_M;
}

export function trimDrawing(link: Link, atEnd: boolean, byM: number): void {
  const drawnM = shapeLengthM(link.shape);
  const trimM = Math.min(byM, drawnM - SHORTEST_DRAWING_M);
  if (trimM > 0.5) link.shape = sliceShape(link.shape, atEnd ? 0 : trimM, atEnd ? drawnM - trimM : drawnM);
}

export function makeRoom(network: Network, junctionId: string): void {
  const arms = [
    ...linksInto(network, junctionId).map((link) => armOf(network, link, true)),
    ...linksOutOf(network, junctionId).map((link) => armOf(network, link, false)),
  ];
  for (const arm of arms)
    trimDrawing(arm.link, arm.enters, Math.max(...arms.map((other) => overlapM(arm, other))));
}

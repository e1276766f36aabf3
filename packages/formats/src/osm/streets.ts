// Cuts the roads at their junctions, and joins ways that only go on alike.
import {
  type Carriageway,
  type ClassMask,
  distanceM,
  type Point,
  type Street,
  type StreetNode,
} from '@cellway/network';
import type { Controls } from './controls.ts';
import type { Description } from './describe.ts';
import {
  type Arm,
  farNode,
  onward,
  type Piece,
  reversed,
  type RoadGraph,
  type RoadNode,
} from './road-graph.ts';

/** A street with the map's nodes that it runs through. */
export interface Traced {
  street: Street;
  nodes: RoadNode[];
}

/** The side of the road that leaves along an arm, and the one that comes back. */
function sidesAlong({ forward, backward }: Description, step: number): (Carriageway | undefined)[] {
  return step > 0 ? [forward, backward] : [backward, forward];
}

/** Arrows may begin along a street; only those at its end count. */
function isSameSide(before?: Carriageway, after?: Carriageway): boolean {
  if (!before || !after) return before === after;
  const isSameLane = ({ allow, arrows, speedLimitMs }: Carriageway['lanes'][number], i: number): boolean =>
    allow === after.lanes[i].allow &&
    speedLimitMs === after.lanes[i].speedLimitMs &&
    (!arrows || after.lanes[i].arrows !== undefined);
  return (
    before.speedLimitMs === after.speedLimitMs &&
    before.localOnly === after.localOnly &&
    before.lanes.length === after.lanes.length &&
    before.lanes.every(isSameLane)
  );
}

function drawnShape(nodes: readonly RoadNode[]): Point[] {
  const shape = [nodes[0].point];
  for (const { point } of nodes) if (distanceM(point, shape[shape.length - 1]) > 0.01) shape.push(point);
  return shape.length > 1 ? shape : [shape[0], [shape[0][0] + 0.01, shape[0][1]]];
}

export class StreetTracer {
  private readonly ends = new Map<RoadNode, StreetNode>();
  /** Per piece, the stretches between its nodes that are part of a street. */
  private readonly taken = new Map<Piece, Uint8Array>();
  private readonly wayIds = new Set<number>();
  private readonly streetsOfWay = new Map<number, number>();

  /** Streets also end at the nodes in `stops`. */
  constructor(
    graph: RoadGraph,
    stops: ReadonlySet<RoadNode>,
    private readonly descriptions: Map<Piece, Description>,
    private readonly controls: Controls,
    private readonly isBoundary: (node: RoadNode) => boolean,
  ) {
    for (const piece of graph.pieces) this.taken.set(piece, new Uint8Array(piece.nodes.length - 1));
    for (const { way } of graph.pieces) this.wayIds.add(way.id);
    for (const node of graph.nodes.values())
      if (stops.has(node) || !this.goesOnAlike(node)) this.addEnd(node);
  }

  trace(): Traced[] {
    const traced: Traced[] = [];
    // Along the ways where possible; then those that point at their junctions from both ends; then rings
    // that no junction breaks.
    for (const round of ['along', 'against', 'rings']) {
      for (const [piece, taken] of this.taken) {
        for (let at = 0; at < taken.length; at++) {
          if (taken[at]) continue;
          const arm: Arm =
            round === 'against' ? { piece, index: at + 1, step: -1 } : { piece, index: at, step: 1 };
          if (round === 'rings') this.addEnd(piece.nodes[at]);
          if (this.ends.has(piece.nodes[arm.index])) traced.push(this.follow(arm));
        }
      }
    }
    return traced;
  }

  private addEnd(node: RoadNode): void {
    const { signals, allWayStops } = this.controls;
    if (this.ends.has(node)) return;
    this.ends.set(node, {
      id: String(node.id),
      point: node.point,
      signal: signals.has(node),
      allWayStop: allWayStops.has(node),
      miniRoundabout: node.tags?.highway === 'mini_roundabout',
      boundary: node.arms.length === 1 && !node.isBarred && this.isBoundary(node),
    });
  }

  private goesOnAlike(node: RoadNode): boolean {
    if (node.arms.length !== 2 || this.controls.signals.has(node)) return false;
    const [a, b] = node.arms;
    if (a.piece === b.piece) return true;
    const [first, second] = [this.descriptions.get(a.piece)!, this.descriptions.get(b.piece)!];
    const [[outA, inA], [outB, inB]] = [sidesAlong(first, a.step), sidesAlong(second, b.step)];
    const keys = ['roadClass', 'name', 'ramp', 'roundabout'] as const;
    return keys.every((key) => first[key] === second[key]) && isSameSide(inA, outB) && isSameSide(inB, outA);
  }

  private follow(first: Arm): Traced {
    const nodes = [first.piece.nodes[first.index]];
    const wayIds = new Set<number>();
    let arm = first;
    for (; ; arm = onward(arm)!) {
      this.taken.get(arm.piece)![Math.min(arm.index, arm.index + arm.step)] = 1;
      wayIds.add(arm.piece.way.id);
      nodes.push(farNode(arm));
      if (this.ends.has(farNode(arm))) break;
    }
    const localOnly = nodes.reduce((mask, node) => mask | node.localOnly!, 0);
    const description = this.descriptions.get(first.piece)!;
    const { roadClass, name, ramp, roundabout, narrow } = description;
    // Spelt out, as a spread gives each street a shape of its own, which slows all that reads them.
    const street: Street = {
      roadClass,
      name,
      ramp,
      roundabout,
      narrow,
      id: this.nextId(first.piece.way.id),
      from: this.ends.get(nodes[0])!,
      to: this.ends.get(nodes.at(-1)!)!,
      shape: drawnShape(nodes),
      wayIds: [...wayIds],
      forward: this.sideEndingWith(arm, localOnly)!,
      backward: this.sideEndingWith(reversed(first), localOnly),
    };
    return { street, nodes };
  }

  /** An editor numbers new ways downward from -1, and a minus already stands for a link's other direction. */
  private nextId(wayId: number): string {
    const number = this.streetsOfWay.get(wayId) ?? 0;
    this.streetsOfWay.set(wayId, number + 1);
    return `${wayId < 0 && this.wayIds.has(-wayId) ? `new${-wayId}` : wayId}#${number}`;
  }

  private sideAlong({ piece, step }: Arm): Carriageway | undefined {
    return sidesAlong(this.descriptions.get(piece)!, step)[0];
  }

  private sideEndingWith(last: Arm, localOnly: ClassMask): Carriageway | undefined {
    const side = this.sideAlong(last);
    return (
      side && {
        lanes: side.lanes,
        speedLimitMs: side.speedLimitMs,
        localOnly: side.localOnly! | localOnly,
        sign: this.controls.signs.get(farNode(last))?.get(last.piece.nodes[last.index]),
        arrowsBind: this.arrowsEndWith(last, side),
      }
    );
  }

  /** Arrows are tagged all along an approach, past its side streets. They speak of the junction where they stop. */
  private arrowsEndWith(last: Arm, { lanes }: Carriageway): boolean {
    if (!lanes.some(({ arrows }) => arrows)) return false;
    const painted = (own?: Carriageway['lanes']): string | undefined =>
      own?.map(({ arrows }) => arrows?.join()).join('|');
    const before = last.piece.nodes[last.index];
    const goesOn = (arm: Arm): boolean =>
      farNode(arm) !== before && painted(this.sideAlong(arm)?.lanes) === painted(lanes);
    return !farNode(last).arms.some(goesOn);
  }
}

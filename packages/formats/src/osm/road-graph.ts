// The roads, cut where the file lacks a node or the area ends, and the nodes that join them.
import { type Notices, round } from '@cellway/base';
import { type ClassMask, createProjector, type LonLat, type Point } from '@cellway/network';
import { clip, isWithin, type Placed } from './clip.ts';
import type { Bounds, OsmData, Tags } from './osm-data.ts';
import { meanPlace, type Road } from './roads.ts';

export interface RoadNode {
  /** A text for one that the file does not have. */
  id: number | string;
  place: LonLat;
  point: Point;
  tags?: Tags;
  arms: Arm[];
  /** A way goes on from here to a node that is missing or outside the area. */
  isCut?: boolean;
  /** The road ends here at a barrier. */
  isBarred?: boolean;
  /** Classes that may pass here only to start or end a trip beyond. */
  localOnly?: ClassMask;
}

/** An unbroken run of a way. A one-way road's nodes are in the order of driving. */
export interface Piece extends Road {
  /** Nobody drives against the order of its nodes. */
  isOneWay: boolean;
  /** The nodes run against the way's own order. */
  isReversed: boolean;
  nodes: RoadNode[];
}

/** A way out of a node: along a piece from one of its nodes, up or down its order. */
export interface Arm {
  piece: Piece;
  index: number;
  step: 1 | -1;
}

export interface RoadGraph {
  pieces: Piece[];
  nodes: Map<RoadNode['id'], RoadNode>;
  origin: LonLat;
}

export function farNode({ piece, index, step }: Arm): RoadNode {
  return piece.nodes[index + step];
}

export function isDrivable({ piece, step }: Arm): boolean {
  return step > 0 || !piece.isOneWay;
}

/** The same stretch, from its other end. */
export function reversed({ piece, index, step }: Arm): Arm {
  return { piece, index: index + step, step: step > 0 ? -1 : 1 };
}

export function addNode(nodes: RoadGraph['nodes'], id: RoadNode['id'], place: LonLat, tags?: Tags): RoadNode {
  const node = { id, place, point: place, tags, arms: [], isCut: false, isBarred: false, localOnly: 0 };
  nodes.set(id, node);
  return node;
}

class RunFinder {
  readonly nodes: RoadGraph['nodes'] = new Map();
  /** Maps cut a road at longitude 180, and give each side a node of its own. By latitude. */
  private readonly onAntimeridian = new Map<number, RoadNode>();
  private readonly uses = new Map<number, number>();

  constructor(
    private readonly data: OsmData,
    roads: readonly Road[],
    private readonly box?: Bounds,
  ) {
    if (box)
      for (const { way } of roads)
        for (const id of way.nodes) this.uses.set(id, (this.uses.get(id) ?? 0) + 1);
  }

  /** A way that is whole has one run, with no end cut. */
  runsOf({ way }: Road): { runs: RoadNode[][]; isWhole: boolean } {
    const found: RoadNode[][] = [[]];
    for (const id of way.nodes) {
      const node = this.nodeAt(id);
      const run = found[found.length - 1];
      if (node && node === run.at(-1)) continue;
      const cutEnd = node ? run.length === 0 && found.length > 1 && node : run.at(-1);
      if (cutEnd) cutEnd.isCut = true;
      if (node) run.push(node);
      else found.push([]);
    }
    const { box } = this;
    if (!box || found.every((run) => run.every(({ place }) => isWithin(place, box))))
      return { runs: found, isWhole: found.length === 1 };
    let count = 0;
    const freshId = (): string => `${way.id}.edge${count++}`;
    return { runs: found.flatMap((run) => this.clipped(run, box, freshId)), isWhole: false };
  }

  /** A stub's nodes outside the box are its own, so that no junction forms there. */
  private clipped(run: RoadNode[], box: Bounds, freshId: () => string): RoadNode[][] {
    return clip(run as Placed[], box, (id) => this.uses.get(id)! > 1).map((part) =>
      part.map(({ id, place }) => {
        const known = id === undefined ? undefined : this.nodes.get(id)!;
        if (known && isWithin(place, box)) return known;
        return Object.assign(addNode(this.nodes, freshId(), place, known?.tags), { isCut: true });
      }),
    );
  }

  private nodeAt(id: number): RoadNode | undefined {
    const known = this.nodes.get(id);
    if (known) return known;
    const place = this.data.placeOf(id);
    if (!place) return undefined;
    if (Math.abs(place[0]) < 180) return addNode(this.nodes, id, place, this.data.nodeTags.get(id));
    const node =
      this.onAntimeridian.get(place[1]) ?? addNode(this.nodes, id, place, this.data.nodeTags.get(id));
    this.onAntimeridian.set(place[1], node);
    return node;
  }
}

export function addArms(piece: Piece): void {
  const last = piece.nodes.length - 1;
  piece.nodes.forEach((node, index) => {
    const back: Arm = { piece, index, step: -1 };
    const on: Arm = { piece, index, step: 1 };
    const arms = index === 0 ? [on] : index === last ? [back] : [back, on];
    // Pushing would reserve room for 17 arms at every node.
    node.arms = node.arms.length === 0 ? arms : node.arms.concat(arms);
  });
}

function project(nodes: readonly RoadNode[]): LonLat {
  const origin = meanPlace(nodes.map(({ place }) => place)).map((degrees) => round(degrees, 3)) as LonLat;
  const { toMetres } = createProjector({ origin });
  for (const node of nodes) node.point = toMetres(node.place);
  return origin;
}

function pieceOf({ way, roadClass, rules, traffic }: Road, run: RoadNode[]): Piece {
  const { flow, forward, backward } = traffic;
  const isOneWay = forward.allow === 0 || backward.allow === 0;
  const isReversed = isOneWay ? forward.allow === 0 : flow === 'backward';
  return { way, roadClass, rules, traffic, isOneWay, isReversed, nodes: isReversed ? run.reverse() : run };
}

export function buildRoadGraph(
  data: OsmData,
  roads: readonly Road[],
  box: Bounds | undefined,
  notices: Notices,
): RoadGraph {
  const finder = new RunFinder(data, roads, box);
  const pieces: Piece[] = [];
  for (const road of roads) {
    const { runs, isWhole } = finder.runsOf(road);
    if (!isWhole) notices.add("ways cut or left out at the map's edge", road.way.id);
    for (const run of runs) if (run.length > 1) pieces.push(pieceOf(road, run));
  }
  for (const piece of pieces) addArms(piece);
  const { nodes } = finder;
  for (const node of nodes.values()) if (node.arms.length === 0) nodes.delete(node.id);
  return { pieces, nodes, origin: project([...nodes.values()]) };
}

/** The other way out of a node with two arms, for one who came along `arm` from its neighbour. */
export function onward(arm: Arm): Arm | undefined {
  const { arms } = farNode(arm);
  const isBack = (other: Arm): boolean =>
    other.piece === arm.piece && other.index + other.step === arm.index && other.step !== arm.step;
  return arms.length === 2 ? arms.find((other) => !isBack(other)) : undefined;
}

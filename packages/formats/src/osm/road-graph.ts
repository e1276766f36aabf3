// The ways that are roads, cut where the file lacks a node, and the nodes that join them.
import { type Notices, round } from '@cellway/base';
import { createProjector, type LonLat, type Point, type RoadClass } from '@cellway/network';
import { allowedClasses, directionOf, roadClassOf } from './access-tags.ts';
import type { Bounds, OsmData, Tags, Way } from './osm-data.ts';

export interface RoadNode {
  id: number;
  place: LonLat;
  point: Point;
  tags?: Tags;
  arms: Arm[];
  /** A way goes on from here to a node that is missing or outside the area. */
  isCut?: boolean;
}

/** An unbroken run of a way. A one-way road's nodes are in the order of driving. */
export interface Piece {
  way: Way;
  roadClass: RoadClass;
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
  nodes: Map<number, RoadNode>;
  origin: LonLat;
}

export interface RoadFilter {
  bbox?: Bounds;
  /** Also keep service roads. */
  service?: boolean;
}

/** Roads of sorts. Footways, cycleways and the like need no mention. */
const MINOR_ROADS = ['service', 'track', 'construction', 'raceway', 'bus_guideway'];

export function farNode({ piece, index, step }: Arm): RoadNode {
  return piece.nodes[index + step];
}

function isKept({ tags, id }: Way, filter: RoadFilter, notices: Notices): boolean {
  const roadClass = roadClassOf(tags);
  const leaveOut = (what: string): boolean => (notices.add(`${what} left out`, id), false);
  if (!roadClass || (roadClass === 'service' && !filter.service))
    return MINOR_ROADS.includes(tags.highway!) && leaveOut('service roads, tracks and the like');
  if (tags.area === 'yes') return leaveOut('squares drawn as areas');
  if (allowedClasses(tags) === 0) return leaveOut('private and closed roads');
  return directionOf(tags) !== 'changing' || leaveOut('roads whose direction changes by the hour');
}

export function isWithin(place: LonLat, bounds: Bounds): boolean {
  return place[0] >= bounds[0] && place[0] <= bounds[2] && place[1] >= bounds[1] && place[1] <= bounds[3];
}

function runsOf(way: Way, nodeAt: (id: number) => RoadNode | undefined): RoadNode[][] {
  const runs: RoadNode[][] = [[]];
  for (const id of way.nodes) {
    const node = nodeAt(id);
    const run = runs[runs.length - 1];
    if (node && node === run.at(-1)) continue;
    const cutEnd = node ? run.length === 0 && runs.length > 1 && node : run.at(-1);
    if (cutEnd) cutEnd.isCut = true;
    if (node) run.push(node);
    else runs.push([]);
  }
  return runs;
}

function addArms(piece: Piece): void {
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
  const [lon, lat] = [0, 1].map((axis) =>
    round(nodes.reduce((sum, node) => sum + node.place[axis], 0) / nodes.length, 3),
  );
  const { toMetres } = createProjector({ origin: [lon, lat] });
  for (const node of nodes) node.point = toMetres(node.place);
  return [lon, lat];
}

export function buildRoadGraph(data: OsmData, filter: RoadFilter, notices: Notices): RoadGraph {
  const nodes = new Map<number, RoadNode>();
  const nodeAt = (id: number): RoadNode | undefined => {
    const known = nodes.get(id);
    if (known) return known;
    const place = data.placeOf(id);
    if (!place || (filter.bbox && !isWithin(place, filter.bbox))) return undefined;
    const node = { id, place, point: place, tags: data.nodeTags.get(id), arms: [], isCut: false };
    nodes.set(id, node);
    return node;
  };
  const pieces: Piece[] = [];
  // By id, so that the order of the file changes nothing.
  for (const [i, way] of data.ways.sort((a, b) => a.id - b.id).entries()) {
    if (way.id === data.ways[i - 1]?.id || !isKept(way, filter, notices)) continue;
    const [runs, direction] = [runsOf(way, nodeAt), directionOf(way.tags)];
    if (runs.length > 1) notices.add("ways cut or left out at the map's edge", way.id);
    for (const run of runs.filter(({ length }) => length > 1)) {
      const isReversed = direction === 'backward';
      const roadClass = roadClassOf(way.tags)!;
      pieces.push({
        way,
        roadClass,
        isOneWay: direction !== 'both',
        isReversed,
        nodes: isReversed ? run.reverse() : run,
      });
    }
  }
  for (const piece of pieces) addArms(piece);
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

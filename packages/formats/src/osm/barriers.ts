// What barriers do to the roads: one that stops all parts the road, and one that stops some bans their way past.
import { ALL_CLASSES, type ClassMask } from '@cellway/network';
import type { Way } from './osm-data.ts';
import { addArms, addNode, type Arm, type Piece, type RoadGraph, type RoadNode } from './road-graph.ts';
import type { Reading } from './roads.ts';
import { isObstacle, whoGetsPast } from './tags/barriers.ts';

/** These classes may not drive between this way and any other arm of the node. */
export interface Filter {
  node: RoadNode;
  way: Way;
  classes: ClassMask;
}

/** Per node, the ways of any kind that it lies on. */
function waysAt(nodes: readonly RoadNode[], ways: readonly Way[]): Map<RoadNode['id'], Set<Way>> {
  const found = new Map(nodes.map(({ id }) => [id, new Set<Way>()]));
  for (const way of ways) for (const id of way.nodes) found.get(id)?.add(way);
  return found;
}

/** A barrier drawn where a way ends on one that runs through belongs to the first, be it a road or a footway. */
function barredWay({ id, arms }: RoadNode, ways: Set<Way>): Way | undefined {
  const ending = [...ways].filter(({ nodes }) => (nodes[0] === id) !== (nodes.at(-1) === id));
  if (ending.length === 1 && ways.size > 1 && arms.some(({ piece }) => piece.way.id !== ending[0].id))
    return ending[0];
  return arms.length === 2 ? arms[1].piece.way : undefined;
}

/** Gives the arm a dead end of its own. */
function detach(graph: RoadGraph, node: RoadNode, { piece, index }: Arm): void {
  const end = addNode(graph.nodes, `${node.id}.barred`, node.place);
  Object.assign(end, { point: node.point, isBarred: true });
  node.isBarred = node.arms.length === 2;
  for (const other of piece.nodes) other.arms = other.arms.filter((arm) => arm.piece !== piece);
  const parts: Piece[] = [piece];
  if (index === 0 || index === piece.nodes.length - 1) piece.nodes[index] = end;
  else {
    parts.push({ ...piece, nodes: [end, ...piece.nodes.splice(index + 1)] });
    graph.pieces.splice(graph.pieces.indexOf(piece) + 1, 0, parts[1]);
  }
  parts.forEach(addArms);
}

/** Alters the graph. */
export function applyBarriers(
  graph: RoadGraph,
  ways: readonly Way[],
  { conditions, notices }: Reading,
): Filter[] {
  const obstacles = [...graph.nodes.values()].filter(
    ({ tags, arms }) => tags && arms.length > 1 && isObstacle(tags),
  );
  const waysOf = waysAt(obstacles, ways);
  const filters: Filter[] = [];
  for (const node of obstacles) {
    const { allow, localOnly } = whoGetsPast(node.id, node.tags!, conditions);
    if (allow === ALL_CLASSES && localOnly === 0) continue;
    const way = barredWay(node, waysOf.get(node.id)!);
    const arm = node.arms.findLast(({ piece }) => piece.way.id === way?.id);
    if (!arm || (allow === ALL_CLASSES && node.arms.length > 2)) {
      notices.add('barriers left out, as they stand on a junction', node.id);
      continue;
    }
    notices.add(
      allow === 0 ? 'roads parted at a barrier' : 'barriers that stop some of the traffic',
      node.id,
    );
    if (allow === 0) detach(graph, node, arm);
    else if (allow !== ALL_CLASSES) filters.push({ node, way: arm.piece.way, classes: ALL_CLASSES & ~allow });
    if (node.arms.length === 2) node.localOnly = localOnly;
  }
  return filters;
}

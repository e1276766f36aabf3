import { InputError, round } from '@cellway/base';
import {
  addJunction,
  addLink,
  ALL_CLASSES,
  createNetwork,
  distanceM,
  type Lane,
  LANE_WIDTH_M,
  type Link,
  type Network,
  offsetShape,
  type Point,
  shapeLengthM,
  sliceShape,
} from '@cellway/network';
import { pairReverseLinks, roadClassBySpeed } from '../sumo/links.ts';
import { quoted } from '../text/names.ts';
import type { Intersection, Road, Roadnet } from './schema.ts';

const SHORTEST_LINK_M = 1;

export function pointsOf(points: readonly { x: number; y: number }[]): Point[] {
  const shape = points.map(({ x, y }): Point => [x, y]);
  return shape.filter((point, i) => i === 0 || distanceM(shape[i - 1], point) > 0);
}

/** A road's points run between the junctions' middles, along the inner edge of its lanes. */
function makeLink(road: Road, intersections: ReadonlyMap<string, Intersection>): Link {
  const [startM, endM] = [road.startIntersection, road.endIntersection].map((id) => {
    const intersection = intersections.get(id);
    if (!intersection)
      throw new InputError(
        `road ${quoted(road.id)} meets intersection ${quoted(id)}, which is missing; add it`,
      );
    return intersection.virtual ? 0 : intersection.width;
  });
  const centre = pointsOf(road.points);
  const wholeM = shapeLengthM(centre);
  if (wholeM === 0)
    throw new InputError(`road ${quoted(road.id)} has no length; give it two different points`);
  const lengthM = Math.max(wholeM - startM - endM, SHORTEST_LINK_M);
  const fromM = startM === 0 ? 0 : Math.max(((wholeM - lengthM) * startM) / (startM + endM), 0);
  const speedLimitMs = Math.max(...road.lanes.map((lane) => lane.maxSpeed));
  return {
    id: road.id,
    from: road.startIntersection,
    to: road.endIntersection,
    lengthM: round(lengthM, 2),
    speedLimitMs,
    // CityFlow counts lanes from the middle of the road.
    lanes: road.lanes
      .toReversed()
      .map(({ maxSpeed }): Lane =>
        maxSpeed === speedLimitMs ? { allow: ALL_CLASSES } : { allow: ALL_CLASSES, speedLimitMs: maxSpeed },
      ),
    shape: offsetShape(sliceShape(centre, fromM, fromM + lengthM), (-road.lanes.length * LANE_WIDTH_M) / 2),
    roadClass: roadClassBySpeed(speedLimitMs),
  };
}

/** Links and junctions, not yet connected. */
export function layRoads({ intersections, roads }: Roadnet): Network {
  const network = createNetwork('right');
  for (const { id, point, virtual } of intersections) {
    if (network.graph.hasNode(id))
      throw new InputError(`there are two intersections ${quoted(id)}; rename one`);
    addJunction(network, {
      id,
      ...point,
      control: 'priority',
      connectors: [],
      conflicts: [],
      boundary: virtual || undefined,
    });
  }
  const byId = new Map(intersections.map((intersection) => [intersection.id, intersection]));
  for (const road of roads) {
    if (network.graph.hasEdge(road.id))
      throw new InputError(`there are two roads ${quoted(road.id)}; rename one`);
    addLink(network, makeLink(road, byId));
  }
  pairReverseLinks(network);
  return network;
}

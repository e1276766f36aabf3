// Roads that are built or taken away.
import { InputError, round } from '@cellway/base';
import { type Movement, movementsOf } from '../build/connect.ts';
import { distanceM, nearestOnShape, offsetShape, type Point, shapeLengthM } from '../geometry.ts';
import {
  addJunction,
  addLink,
  ALL_CLASSES,
  type Junction,
  junctionsOf,
  LANE_WIDTH_M,
  type Link,
  linksInto,
  linksOf,
  linksOutOf,
  type Network,
} from '../model.ts';
import { cutLink, piecesOf, uncutId } from './pieces.ts';
import { relayJunction } from './relay.ts';
import { makeRoom } from './room.ts';

/** An end this near to a road's lanes lies on that road. */
const ON_ROAD_M = 12;
const KERB_RADIUS_M = 2.5;
const SHORTEST_PIECE_M = 3;

export const ROAD_CONTROLS = ['stop', 'give-way', 'all-way-stop', 'signal'] as const;

export interface NewRoad {
  /** Of its link along the path. The other has a minus before it. */
  id: string;
  name: string;
  path: Point[];
  /** In each direction. */
  lanes: number;
  speedLimitMs: number;
  oneWay: boolean;
  control: (typeof ROAD_CONTROLS)[number];
}

function nearest(links: readonly Link[], point: Point): { link: Link; atM: number; offM: number } {
  const places = links.map((link) => {
    const { alongM, offM } = nearestOnShape(link.shape, point);
    const atM = (alongM * link.lengthM) / shapeLengthM(link.shape);
    return { link, atM, offM: offM - (link.lanes.length * LANE_WIDTH_M) / 2 };
  });
  return places.reduce((best, place) => (place.offM < best.offM ? place : best));
}

/** The junction at one end of a new road: one that stands, a new one on a road, or the edge of the map. */
function endAt(network: Network, id: string, point: Point, widthM: number): Junction {
  const near = nearest(linksOf(network), point);
  const junction: Junction = {
    id,
    x: point[0],
    y: point[1],
    control: 'priority',
    connectors: [],
    conflicts: [],
  };
  const standing = junctionsOf(network).find(({ x, y }) => distanceM([x, y], point) < ON_ROAD_M);
  const crosses = (one: Junction): boolean => network.graph.degree(one.id) > 2 || one.connectors.length === 0;
  if (standing && crosses(standing)) return standing;
  if (near.offM > ON_ROAD_M) {
    addJunction(network, { ...junction, boundary: true });
    return network.graph.getNodeAttributes(id);
  }
  const { reverse } = near.link;
  const places = reverse === undefined ? [near] : [near, nearest(piecesOf(network, uncutId(reverse)), point)];
  const gapM = widthM + 2 * KERB_RADIUS_M;
  const marginM = gapM / 2 + SHORTEST_PIECE_M;
  const short = places.find(({ link }) => link.lengthM < 2 * marginM);
  if (short)
    throw new InputError(
      `it would meet the link ${short.link.id}, which is too short for a junction; move its end along the road`,
    );
  addJunction(network, junction);
  for (const { link, atM } of places) {
    const heldM = Math.min(Math.max(atM, marginM), link.lengthM - marginM);
    cutLink(network, link, [{ atM: heldM, gapM, junctionId: id }]);
  }
  return junction;
}

/** Opens every turn to and from the new links but those that turn back. */
function join(
  network: Network,
  junction: Junction,
  added: readonly Link[],
  control: NewRoad['control'],
): void {
  const turns: Movement[] = movementsOf(junction);
  for (const from of linksInto(network, junction.id)) {
    for (const to of linksOutOf(network, junction.id)) {
      const turnsBack = from.reverse !== undefined && uncutId(from.reverse) === uncutId(to.id);
      if ((added.includes(from) || added.includes(to)) && !turnsBack)
        turns.push({ fromLink: from.id, toLink: to.id, allow: ALL_CLASSES });
    }
  }
  const meets = network.graph.neighbors(junction.id).length > 2;
  if (meets && junction.control !== 'signal' && (control === 'signal' || control === 'all-way-stop'))
    junction.control = control;
  else if (junction.control === 'priority-to-right' || junction.control === 'zip')
    junction.control = 'priority';
  if (meets && junction.control === 'priority')
    for (const link of added)
      if (link.to === junction.id) link.sign = control === 'stop' ? 'stop' : 'give-way';
  junction.boundary = undefined;
  makeRoom(network, junction.id);
  relayJunction(network, junction.id, { movements: turns, isControlNew: true });
}

/** Builds it in place, and gives the junctions at which it meets other roads. A road that it crosses is bridged. */
export function addRoad(network: Network, road: NewRoad): Junction[] {
  const { id, name, path, lanes, oneWay } = road;
  const widthM = (oneWay ? 1 : 2) * lanes * LANE_WIDTH_M;
  const ends = [path[0], path.at(-1)!].map((point, i) => endAt(network, `${id}.${i + 1}`, point, widthM));
  const met = ends.filter((end) => network.graph.degree(end.id) > 0);
  if (met.length === 0 || ends[0] === ends[1])
    throw new InputError(
      met.length === 0
        ? `neither of its ends lies within ${ON_ROAD_M} m of a road; check that longitude comes first`
        : 'both its ends lie at one junction; move one of them',
    );
  const leftM = oneWay ? 0 : (widthM / 4) * (network.drivingSide === 'right' ? -1 : 1);
  const links = (oneWay ? [id] : [id, `-${id}`]).map((own, i): Link => {
    return {
      id: own,
      from: ends[i].id,
      to: ends[1 - i].id,
      lengthM: round(shapeLengthM(path), 2),
      speedLimitMs: road.speedLimitMs,
      lanes: Array.from({ length: lanes }, () => ({ allow: ALL_CLASSES })),
      shape: offsetShape(i === 0 ? path : path.toReversed(), leftM),
      roadClass: 'residential',
      name,
      reverse: oneWay ? undefined : [`-${id}`, id][i],
    };
  });
  for (const link of links) addLink(network, link);
  for (const junction of met) join(network, junction, links, road.control);
  for (const link of links) link.lengthM = round(shapeLengthM(link.shape), 2);
  return met;
}

/** In place. The turns that are left keep their lanes and lights. */
export function removeRoad(network: Network, links: readonly Link[]): void {
  const { graph } = network;
  const gone = new Set(links.map((link) => link.id));
  for (const id of gone) graph.dropEdge(id);
  graph.forEachEdge((_, link) => void (gone.has(link.reverse ?? '') && (link.reverse = undefined)));
  network.bannedPaths = network.bannedPaths.filter((ban) => !ban.links.some((id) => gone.has(id)));
  for (const id of new Set(links.flatMap((link) => [link.from, link.to]))) {
    const junction = graph.getNodeAttributes(id);
    const kept = junction.connectors.filter((c) => !gone.has(c.fromLink) && !gone.has(c.toLink));
    const places = junction.connectors.map((connector) => kept.indexOf(connector));
    junction.connectors = kept;
    junction.conflicts = junction.conflicts
      .map((conflict) => ({ ...conflict, first: places[conflict.first], second: places[conflict.second] }))
      .filter(({ first, second }) => first >= 0 && second >= 0);
    if (graph.degree(id) === 0) graph.dropNode(id);
  }
}

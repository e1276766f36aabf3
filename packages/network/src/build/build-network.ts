import { type Notices, round } from '@cellway/base';
import { offsetShape, shapeLengthM, sliceShape } from '../geometry.ts';
import {
  addJunction,
  addLink,
  byLinkId,
  type Control,
  createNetwork,
  type Junction,
  LANE_WIDTH_M,
  type Link,
  type Network,
  ROAD_CLASSES,
} from '../model.ts';
import { dropUnlessNeeded, unshownTurns } from './arrows.ts';
import { type Cluster, findClusters, isInside } from './clusters.ts';
import { controlJunction, layConnectors, type Movement } from './connect.ts';
import { joinSignals } from './joined-signals.ts';
import { letOpposingTurnsPass } from './opposing-turns.ts';
import { bansAcrossJunctions, Passages } from './passages.ts';
import { FACING_ROUND_BEND_DEG, standingOf } from './priority.ts';
import { addAccelerationLanes } from './ramps.ts';
import { openStretchM } from './setbacks.ts';
import { type Leg, legsOf, type StreetMap, type StreetNode, streetsByNode } from './street-map.ts';

const SHORTEST_LINK_M = 1.5;

function junctionId(cluster: Cluster): string {
  return cluster.nodes.reduce((least, { id }) => (id < least ? id : least), cluster.nodes[0].id);
}

function makeLink(leg: Leg, from: string, to: string, stretchM: [number, number], map: StreetMap): Link {
  const { street, carriageway } = leg;
  const isForward = leg.id === street.id;
  const centre = sliceShape(street.shape, ...stretchM);
  // The map draws the middle of the whole road, so each direction lies off it by half the other's width.
  const oncoming = (isForward ? street.backward : street.forward)?.lanes.length ?? 0;
  const leftM = ((oncoming * LANE_WIDTH_M) / 2) * (map.drivingSide === 'right' ? -1 : 1);
  return {
    id: leg.id,
    from,
    to,
    lengthM: Math.max(round(shapeLengthM(centre), 2), SHORTEST_LINK_M),
    speedLimitMs: carriageway.speedLimitMs,
    lanes: carriageway.lanes,
    shape: offsetShape(isForward ? centre : centre.reverse(), leftM),
    roadClass: street.roadClass,
    name: street.name,
    wayIds: street.wayIds,
    reverse: street.backward && (isForward ? `-${street.id}` : street.id),
    ramp: street.ramp,
    roundabout: street.roundabout,
    narrow: street.narrow,
    localOnly: carriageway.localOnly || undefined,
    sign: carriageway.sign,
  };
}

function chooseControl(cluster: Cluster, approaches: readonly Link[], map: StreetMap): Control {
  const { nodes } = cluster;
  if (nodes.some((node) => node.signal)) return 'signal';
  if (cluster.ring || nodes.some((node) => node.miniRoundabout)) return 'roundabout';
  const allStop = approaches.length > 2 && approaches.every((link) => link.sign === 'stop');
  if (allStop || nodes.some((node) => node.allWayStop)) return 'all-way-stop';
  if (approaches.length < 2 || approaches.some((link) => link.sign || link.roundabout)) return 'priority';
  if (approaches.every((link) => link.roadClass === 'motorway' && !link.reverse)) return 'zip';
  const isSideStreet = ROAD_CLASSES.indexOf(approaches[0].roadClass) > ROAD_CLASSES.indexOf('tertiary');
  if (!isSideStreet || approaches.some((link) => standingOf(link) !== standingOf(approaches[0])))
    return 'priority';
  return map.amongEquals === 'all-way-stop' && approaches.length < 4 ? 'priority' : map.amongEquals;
}

/** A junction in the making. */
interface Site {
  cluster: Cluster;
  junction: Junction;
  arriving: Leg[];
  entering: Link[];
  movements: Movement[];
}

function addCluster(network: Network, cluster: Cluster, notices: Notices): Site {
  const { nodes } = cluster;
  const [x, y] = [0, 1].map((axis) =>
    round(nodes.reduce((sum, node) => sum + node.point[axis], 0) / nodes.length, 2),
  );
  const [id, boundary] = [junctionId(cluster), nodes.some((node) => node.boundary) || undefined];
  const junction: Junction = { id, x, y, control: 'priority', connectors: [], conflicts: [], boundary };
  addJunction(network, junction);
  if (cluster.ring) notices.add('small roundabouts driven as mini-roundabouts', id);
  else if (nodes.length > 1) notices.add('junctions merged from nodes that lie close together', id);
  return { cluster, junction, arriving: [], entering: [], movements: [] };
}

function addLeg(
  network: Network,
  leg: Leg,
  from: Site,
  to: Site,
  stretchM: [number, number],
  map: StreetMap,
): void {
  const link = makeLink(leg, from.junction.id, to.junction.id, stretchM, map);
  addLink(network, link);
  to.arriving.push(leg);
  to.entering.push(link);
}

function connectSites(
  network: Network,
  sites: readonly Site[],
  passages: Passages,
  map: StreetMap,
  notices: Notices,
): void {
  const unshown: Movement[] = [];
  for (const { arriving, movements } of sites) {
    for (const leg of arriving) {
      network.graph.getEdgeAttributes(leg.id).sign ??= passages.signWithin(leg);
      const own = passages.movementsFrom(leg);
      movements.push(...own);
      if (leg.carriageway.arrowsBind) unshown.push(...unshownTurns(network, own, passages.arrowsWithin(leg)));
    }
  }
  if (unshown.length > 0)
    dropUnlessNeeded(
      network,
      sites.flatMap(({ movements }) => movements),
      unshown,
      notices,
    );
  for (const { cluster, junction, entering, movements } of sites) {
    if (entering.length === 0) continue;
    junction.control = chooseControl(cluster, entering.sort(byLinkId), map);
    layConnectors(
      network,
      junction,
      movements.filter(({ allow }) => allow !== 0),
      entering,
    );
    letOpposingTurnsPass(network, junction);
    controlJunction(
      network,
      junction.id,
      entering,
      map.yieldsRoundBends && junction.control === 'signal' ? FACING_ROUND_BEND_DEG : undefined,
    );
  }
}

/** Merges clusters of nodes, gives junctions their room, and connects their lanes. It takes the map over. */
export function buildNetwork(map: StreetMap, notices: Notices): Network {
  addAccelerationLanes(map, notices);
  const streetsAt = streetsByNode(map.streets);
  const clusterOf = findClusters(map.streets, streetsAt);
  const inner = new Set(map.streets.filter((street) => isInside(street, clusterOf)));
  const network = createNetwork(map.drivingSide, map.projection);
  const sites = new Map<Cluster, Site>();
  const siteAt = (node: StreetNode): Site => {
    const cluster = clusterOf.get(node)!;
    let site = sites.get(cluster);
    if (!site) sites.set(cluster, (site = addCluster(network, cluster, notices)));
    return site;
  };
  const outer = map.streets.filter((street) => !inner.has(street));
  const ends = outer.map((street) => ({ from: siteAt(street.from), to: siteAt(street.to) }));
  for (const street of inner) {
    if (!sites.has(clusterOf.get(street.from)!))
      notices.add('short streets left out, as they lead nowhere', street.id);
  }

  const passages = new Passages(inner, map.bans);
  let next = 0;
  for (const street of map.streets) {
    const legs = legsOf(street);
    for (const leg of legs) passages.add(leg);
    if (street !== outer[next]) continue;
    const stretchM = openStretchM(street, streetsAt);
    if (stretchM[1] - stretchM[0] < SHORTEST_LINK_M)
      notices.add('very short streets given one cell', street.id);
    const { from, to } = ends[next++];
    addLeg(network, legs[0], from, to, stretchM, map);
    if (legs[1]) addLeg(network, legs[1], to, from, stretchM, map);
  }
  connectSites(network, [...sites.values()], passages, map, notices);
  for (const id of joinSignals(network))
    notices.add('signals that run several junctions, as these lie close together', id);
  network.bannedPaths = bansAcrossJunctions(map.bans, (id) => network.graph.hasEdge(id));
  return network;
}

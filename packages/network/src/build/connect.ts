import { round } from '@cellway/base';
import {
  curveBetween,
  direction,
  endDirection,
  shapeLengthM,
  startDirection,
  turnAngleDeg,
} from '../geometry.ts';
import {
  type ClassMask,
  type Connector,
  type DrivingSide,
  type Junction,
  type Link,
  linksInto,
  type Network,
  outwardTurn,
} from '../model.ts';
import { laneEnd, laneStart } from '../shapes.ts';
import { runAlongside, WIDEST_CONFLUENCE_DEG } from './alongside.ts';
import { findConflicts } from './conflicts.ts';
import {
  addPairsForAllClasses,
  allLanes,
  confluenceLanes,
  type LanePair,
  laneUse,
  pairLanes,
} from './lane-use.ts';
import { areOpposing, rightOfWay } from './priority.ts';
import { classifyExits, type Exit } from './turns.ts';

/** A turn that may be made, and by whom. */
export interface Movement {
  fromLink: string;
  toLink: string;
  allow: ClassMask;
}

/** Sideways acceleration that drivers accept in a turn. */
const CORNERING_MS2 = 4;
const SLOWEST_TURN_MS = 3;
/** A roundabout's arms are flared, however squarely the map joins them. */
const SLOWEST_AT_RING_MS = 7.5;
const GENTLE_BEND_DEG = 20;
/** A waiting place inside the junction must hold a car. */
const SHORTEST_WAIT_M = 4;

function turnSpeedMs(from: Link, to: Link, lengthM: number): number {
  const roadMs = Math.min(from.speedLimitMs, to.speedLimitMs);
  const bendDeg =
    Math.abs(turnAngleDeg(endDirection(from.shape), startDirection(to.shape))) - GENTLE_BEND_DEG;
  if (bendDeg <= 0) return roadMs;
  const radiusM = Math.max(lengthM, 4) / ((bendDeg * Math.PI) / 180);
  const slowestMs = from.roundabout || to.roundabout ? SLOWEST_AT_RING_MS : SLOWEST_TURN_MS;
  return Math.min(roadMs, round(Math.max(Math.sqrt(CORNERING_MS2 * radiusM), slowestMs), 1));
}

function makeConnector(id: string, from: Link, exit: Exit, pair: LanePair, side: DrivingSide): Connector {
  const to = exit.link;
  const start = laneEnd(from, pair[0], side);
  const end = laneStart(to, pair[1], side);
  const shape = curveBetween(start, endDirection(from.shape), end, startDirection(to.shape));
  const lengthM = Math.max(round(shapeLengthM(shape), 2), 0.1);
  const speedLimitMs = turnSpeedMs(from, to, lengthM);
  const { turn, allow } = exit;
  return {
    id,
    fromLink: from.id,
    fromLane: pair[0],
    toLink: to.id,
    toLane: pair[1],
    lengthM,
    speedLimitMs,
    shape,
    turn,
    allow,
    // With every key from the start, all connectors share one layout, which is quicker to read.
    stop: undefined,
    signal: undefined,
    group: undefined,
    waitAtM: undefined,
  };
}

/** Where roads only flow together into one wider than each, the lanes that each of them feeds. */
function confluence(
  approaches: readonly Link[],
  exits: readonly Exit[][],
  side: DrivingSide,
): Map<Link, number[]> | undefined {
  const to = exits[0]?.[0]?.link;
  const flowsIn = (own: Exit[]): boolean =>
    own.length === 1 && own[0].link === to && Math.abs(own[0].outwardDeg) < WIDEST_CONFLUENCE_DEG;
  if (approaches.length < 2 || !exits.every(flowsIn) || to.roundabout) return undefined;
  const heading = startDirection(to.shape);
  const outwardDeg = (link: Link): number =>
    turnAngleDeg(heading, direction(link.shape[link.shape.length - 1], to.shape[0])) *
    (side === 'right' ? -1 : 1);
  const feeders = [...approaches].sort((a, b) => outwardDeg(a) - outwardDeg(b));
  return new Map(confluenceLanes(feeders, to).map((lanes, i) => [feeders[i], lanes]));
}

/** Each lane of a ring leads off it where the exit has a lane for it, unless arrows say otherwise. */
function lanesOffRing(from: Link, to: Link): number[] | undefined {
  const isPlain = from.lanes.every((lane) => !lane.arrows?.length);
  if (!from.roundabout || to.roundabout || !isPlain || Math.min(from.lanes.length, to.lanes.length) < 2)
    return undefined;
  return allLanes(from).slice(0, to.lanes.length);
}

function makeConnectors(
  network: Network,
  junctionId: string,
  approaches: Link[],
  movements: readonly Movement[],
): Connector[] {
  const side = network.drivingSide;
  const exits = approaches.map((from) => {
    const own = movements.filter((movement) => movement.fromLink === from.id);
    const targets = own.map(({ toLink, allow }) => ({
      link: network.graph.getEdgeAttributes(toLink),
      allow,
    }));
    return classifyExits(from, targets, side);
  });
  const fed = confluence(approaches, exits, side);
  const connectors: Connector[] = [];
  approaches.forEach((from, i) => {
    const use = laneUse(from, exits[i], side);
    exits[i].forEach((exit, k) => {
      const fromKerb = exit.turn === side || (exit.turn === 'straight' && from.roadClass !== 'motorway');
      const own = lanesOffRing(from, exit.link) ?? use[k];
      const pairs = pairLanes(own, fed?.get(from) ?? allLanes(exit.link), fromKerb);
      addPairsForAllClasses(pairs, from, exit);
      for (const pair of pairs)
        connectors.push(makeConnector(`:${junctionId}_${connectors.length}`, from, exit, pair, side));
    });
  });
  return connectors;
}

/** One group of lights per movement. */
function addSignalGroups(junction: Junction): void {
  let group = -1;
  junction.connectors.forEach((connector, i, all) => {
    if (connector.fromLink !== all[i - 1]?.fromLink || connector.toLink !== all[i - 1].toLink) group++;
    connector.signal = junction.id;
    connector.group = group;
  });
}

/** At a signal, a turn across oncoming traffic waits in the junction, just short of that traffic. */
function addWaitingPlaces(
  network: Network,
  { connectors, conflicts }: Junction,
  opposingFromDeg?: number,
): void {
  const linkOf = (connector: Connector): Link => network.graph.getEdgeAttributes(connector.fromLink);
  for (const { first, second, firstM, secondM, yields } of conflicts) {
    if (yields === 'none') continue;
    const [turner, foe] = (yields === 'first' ? [first, second] : [second, first]).map((i) => connectors[i]);
    if (
      turner.turn !== outwardTurn(network.drivingSide) ||
      !areOpposing(linkOf(turner), linkOf(foe), opposingFromDeg)
    )
      continue;
    turner.waitAtM = Math.min(turner.waitAtM ?? Infinity, (yields === 'first' ? firstM : secondM)[0]);
  }
  for (const connector of connectors)
    if ((connector.waitAtM ?? Infinity) < SHORTEST_WAIT_M) connector.waitAtM = undefined;
}

/** Lays a junction's bare connectors for these movements. */
export function layConnectors(
  network: Network,
  junction: Junction,
  movements: readonly Movement[],
  entering: readonly Link[],
): void {
  const approaches = entering.filter((link) => movements.some((m) => m.fromLink === link.id));
  junction.connectors = makeConnectors(network, junction.id, approaches, movements);
}

/** Lays a junction's connectors for these movements, and works out their conflicts under its control. */
export function connectJunction(
  network: Network,
  junctionId: string,
  movements: readonly Movement[],
  entering: readonly Link[] = linksInto(network, junctionId),
): void {
  layConnectors(network, network.graph.getNodeAttributes(junctionId), movements, entering);
  controlJunction(network, junctionId, entering);
}

/** Works out conflicts, stop lines and groups of lights for a junction's bare connectors, under its control. */
export function controlJunction(
  network: Network,
  junctionId: string,
  entering: readonly Link[] = linksInto(network, junctionId),
  opposingFromDeg?: number,
): void {
  const junction = network.graph.getNodeAttributes(junctionId);
  const { control, connectors } = junction;
  const approaches = entering.filter((link) => connectors.some((c) => c.fromLink === link.id));
  junction.conflicts = findConflicts(
    connectors,
    rightOfWay(control, approaches, connectors, network.drivingSide, opposingFromDeg),
  ).filter(
    ({ first, second, merge }) =>
      merge || !runAlongside(network, connectors[first], connectors[second], connectors),
  );
  if (control === 'signal') {
    addSignalGroups(junction);
    addWaitingPlaces(network, junction, opposingFromDeg);
    return;
  }
  for (const connector of connectors) {
    const { sign } = approaches.find((link) => link.id === connector.fromLink)!;
    if (control === 'all-way-stop' || (control === 'priority' && sign === 'stop')) connector.stop = true;
  }
}

/** The turns that a junction's connectors serve, to connect it anew after a change. */
export function movementsOf(junction: Junction): Movement[] {
  const movements: Movement[] = [];
  for (const { fromLink, toLink, allow } of junction.connectors) {
    const known = movements.find((movement) => movement.fromLink === fromLink && movement.toLink === toLink);
    if (known) known.allow |= allow;
    else movements.push({ fromLink, toLink, allow });
  }
  return movements;
}

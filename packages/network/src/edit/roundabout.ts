// A ring of links in place of a junction. Its nodes are `ID@1`, `ID@2` and so on.
import { InputError, round } from '@cellway/base';
import { connectJunction, type Movement } from '../build/connect.ts';
import { distanceM, type Point, shapeLengthM } from '../geometry.ts';
import {
  addJunction,
  addLink,
  ALL_CLASSES,
  type Junction,
  LANE_WIDTH_M,
  type Link,
  linksInto,
  linksOutOf,
  type Network,
} from '../model.ts';
import { trimDrawing } from './room.ts';

export interface RingSize {
  /** Of the ring's outer edge. */
  diameterM: number;
  lanes: number;
}

const FULL_TURN = 2 * Math.PI;
/** Links that point the same way to within this angle are one arm. */
const SAME_ARM = FULL_TURN / 12;
/** The give-way line lies this far outside the ring. */
const FLARE_M = 3;
const HALF_NODE_M = 5.5;
const CORNERING_MS2 = 3.5;
const ARC_POINTS = 5;

interface Arm {
  angle: number;
  entering: Link[];
  leaving: Link[];
}

/** In the order of driving. */
function armsOf(network: Network, { id, x, y }: Junction, outerM: number): Arm[] {
  const arms: Arm[] = [];
  const place = (link: Link, side: 'entering' | 'leaving'): void => {
    const end = (): Point => link.shape[side === 'entering' ? link.shape.length - 1 : 0];
    trimDrawing(link, side === 'entering', outerM + FLARE_M - distanceM(end(), [x, y]));
    const angle = Math.atan2(end()[1] - y, end()[0] - x);
    const off = (arm: Arm): number => Math.atan2(Math.sin(angle - arm.angle), Math.cos(angle - arm.angle));
    const arm =
      arms.find(({ entering }) => entering.some(({ reverse }) => reverse === link.id)) ??
      arms.find((one) => Math.abs(off(one)) < SAME_ARM);
    if (!arm) return void arms.push({ angle, entering: [], leaving: [], [side]: [link] });
    arm.angle += off(arm) / 2;
    arm[side].push(link);
  };
  for (const link of linksInto(network, id)) place(link, 'entering');
  for (const link of linksOutOf(network, id)) place(link, 'leaving');
  return arms.sort((a, b) => (a.angle - b.angle) * (network.drivingSide === 'right' ? 1 : -1));
}

function arc({ x, y }: Junction, radiusM: number, from: number, to: number, sense: number): Point[] {
  const sweep = ((((to - from) * sense) % FULL_TURN) + FULL_TURN) % FULL_TURN;
  const margin = Math.min(HALF_NODE_M / radiusM, 0.4 * sweep);
  return Array.from({ length: ARC_POINTS }, (_, i): Point => {
    const angle = from + sense * (margin + ((sweep - 2 * margin) * i) / (ARC_POINTS - 1));
    return [round(x + radiusM * Math.cos(angle), 2), round(y + radiusM * Math.sin(angle), 2)];
  });
}

/** Builds it in place, and gives the ring's links. The arms keep their ids and lanes. */
export function layRoundabout(network: Network, junctionId: string, { diameterM, lanes }: RingSize): Link[] {
  const junction = network.graph.getNodeAttributes(junctionId);
  const arms = armsOf(network, junction, diameterM / 2);
  const entering = arms.flatMap((arm) => arm.entering);
  if (arms.length < 2 || entering.length === 0)
    throw new InputError(`the junction ${junctionId} has no two arms to join; choose one where roads meet`);
  const radiusM = (diameterM - lanes * LANE_WIDTH_M) / 2;
  const nodeId = (arm: number): string => `${junctionId}@${(arm % arms.length) + 1}`;
  network.graph.dropNode(junctionId);
  arms.forEach(({ angle, entering: into, leaving }, i) => {
    const [id, x, y] = [
      nodeId(i),
      junction.x + radiusM * Math.cos(angle),
      junction.y + radiusM * Math.sin(angle),
    ];
    addJunction(network, {
      id,
      x: round(x, 2),
      y: round(y, 2),
      control: 'priority',
      connectors: [],
      conflicts: [],
    });
    for (const link of into) Object.assign(link, { to: id, sign: 'give-way' });
    for (const link of leaving) link.from = id;
  });
  for (const link of new Set([...entering, ...arms.flatMap((arm) => arm.leaving)])) addLink(network, link);
  const ring = arms.map(({ angle }, i): Link => {
    const next = (i + 1) % arms.length;
    const shape = arc(junction, radiusM, angle, arms[next].angle, network.drivingSide === 'right' ? 1 : -1);
    return {
      id: `${nodeId(i)}-${next + 1}`,
      from: nodeId(i),
      to: nodeId(next),
      lengthM: round(shapeLengthM(shape), 2),
      speedLimitMs: round(Math.sqrt(CORNERING_MS2 * radiusM), 1),
      lanes: Array.from({ length: lanes }, () => ({ allow: ALL_CLASSES })),
      shape,
      roadClass: entering[0].roadClass,
      roundabout: true,
    };
  });
  for (const link of ring) addLink(network, link);
  arms.forEach((arm, i) => {
    const [before, after] = [ring.at(i - 1)!, ring[i]];
    const turn = (from: Link, to: Link): Movement => ({
      fromLink: from.id,
      toLink: to.id,
      allow: ALL_CLASSES,
    });
    const turns = [after, ...arm.leaving].map((to) => turn(before, to));
    connectJunction(network, nodeId(i), [...turns, ...arm.entering.map((from) => turn(from, after))]);
  });
  network.bannedPaths = network.bannedPaths.filter(
    ({ links }) => !links.slice(0, -1).some((id) => entering.some((link) => link.id === id)),
  );
  return ring;
}

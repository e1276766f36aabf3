// Signals and signs are tagged where they stand, often some metres up the road from the junction they rule.
import type { Notices } from '@cellway/base';
import { distanceM, type Link, ROAD_CLASSES } from '@cellway/network';
import Flatbush from 'flatbush';
import { type Arm, farNode, onward, type RoadGraph, type RoadNode } from './road-graph.ts';

const SIGNAL_REACH_M = 35;
const SIGN_REACH_M = 40;
/** Lights this near to others are part of them. */
const SAME_SIGNAL_M = 45;

export interface Controls {
  signals: Set<RoadNode>;
  allWayStops: Set<RoadNode>;
  /** Per junction, by the node before it on the approach. */
  signs: Map<RoadNode, Map<RoadNode, Link['sign']>>;
}

interface Approach {
  junction: RoadNode;
  before: RoadNode;
  lengthM: number;
}

function walkToJunction(start: RoadNode, first: Arm, reachM: number): Approach | undefined {
  let [before, lengthM] = [start, 0];
  for (let arm: Arm | undefined = first; arm && farNode(arm) !== start; arm = onward(arm)) {
    const junction = farNode(arm);
    lengthM += distanceM(before.point, junction.point);
    if (lengthM > reachM) return undefined;
    if (junction.arms.length > 2) return { junction, before, lengthM };
    before = junction;
  }
  return undefined;
}

/** The nearest junction that traffic facing this node drives on to. */
function junctionRuled(node: RoadNode, reachM: number): Approach | undefined {
  const facing = node.tags?.['traffic_signals:direction'] ?? node.tags?.direction;
  const isFaced = ({ piece, step }: Arm): boolean => {
    const [direction, { flow }] = [step > 0 === piece.isReversed ? 'backward' : 'forward', piece.traffic];
    if (piece.isOneWay || (flow !== 'both' && facing !== 'forward' && facing !== 'backward')) return step > 0;
    return facing !== (direction === 'forward' ? 'backward' : 'forward');
  };
  const found = node.arms.filter(isFaced).flatMap((arm) => walkToJunction(node, arm, reachM) ?? []);
  return found.sort((a, b) => a.lengthM - b.lengthM)[0];
}

function isOnMotorway({ arms }: RoadNode): boolean {
  return arms.some(({ piece }) => piece.way.tags.highway === 'motorway');
}

/** Lights that rule no junction stay where they are, unless they belong to others nearby. */
function addMidBlockSignals(lone: readonly RoadNode[], signals: Set<RoadNode>, notices: Notices): void {
  const all = [...signals, ...lone];
  if (all.length === 0) return;
  const index = new Flatbush(all.length);
  for (const { point } of all) index.add(point[0], point[1]);
  index.finish();
  const isAtJunction = (i: number): boolean => i < all.length - lone.length;
  for (const node of lone) {
    const isPartOf = (i: number): boolean =>
      isAtJunction(i) || (signals.has(all[i]) && all[i].arms[0].piece === node.arms[0].piece);
    if (index.neighbors(...node.point, 1, SAME_SIGNAL_M, isPartOf).length === 0) signals.add(node);
    else notices.add('signal nodes taken as part of the junction or crossing beside them', node.id);
  }
}

function findSignals(nodes: readonly RoadNode[], notices: Notices): Set<RoadNode> {
  const signals = new Set<RoadNode>();
  const lone: RoadNode[] = [];
  for (const node of nodes) {
    const { highway, crossing, traffic_signals: kind = '' } = node.tags!;
    if (highway !== 'traffic_signals' && crossing !== 'traffic_signals') continue;
    if (/emergency|blink|ramp_meter|tram|level_crossing/.test(kind) || isOnMotorway(node)) {
      notices.add('signals left out, as they are dark or flashing for most of the time', node.id);
    } else if (node.arms.length > 2) signals.add(node);
    else {
      const forTraffic = highway === 'traffic_signals' && !/pedestrian|crossing/.test(kind);
      const junction = forTraffic ? junctionRuled(node, SIGNAL_REACH_M)?.junction : undefined;
      if (junction && !isOnMotorway(junction)) signals.add(junction);
      else if (node.arms.length === 2) lone.push(node);
    }
  }
  addMidBlockSignals(lone, signals, notices);
  return signals;
}

function addSigns(nodes: readonly RoadNode[], { signs, allWayStops }: Controls, notices: Notices): void {
  const put = (junction: RoadNode, before: RoadNode, sign: Link['sign']): void => {
    signs.set(junction, (signs.get(junction) ?? new Map<RoadNode, Link['sign']>()).set(before, sign));
  };
  for (const node of nodes) {
    const { highway, stop } = node.tags!;
    if (highway !== 'stop' && highway !== 'give_way') continue;
    const sign = highway === 'stop' ? 'stop' : 'give-way';
    if (node.arms.length <= 2) {
      const ruled = junctionRuled(node, SIGN_REACH_M);
      if (!ruled) notices.add('stop and give-way signs left out, as no junction is near', node.id);
      else if (stop === 'all') allWayStops.add(ruled.junction);
      else put(ruled.junction, ruled.before, sign);
    } else if (sign === 'stop' && stop !== 'minor') allWayStops.add(node);
    else {
      const rank = ({ piece }: Arm): number => ROAD_CLASSES.indexOf(piece.roadClass);
      const top = Math.min(...node.arms.map(rank));
      for (const arm of node.arms) if (rank(arm) > top) put(node, farNode(arm), sign);
    }
  }
}

export function findControls(graph: RoadGraph, notices: Notices): Controls {
  const tagged = [...graph.nodes.values()].filter((node) => node.tags);
  const controls: Controls = {
    signals: findSignals(tagged, notices),
    allWayStops: new Set(),
    signs: new Map(),
  };
  addSigns(tagged, controls, notices);
  return controls;
}

// From SUMO's edges to links.
import { InputError } from '@cellway/base';
import {
  type DrivingSide,
  type Lane,
  LANE_WIDTH_M,
  type Link,
  linksOf,
  MOST_LANES,
  type Network,
  offsetShape,
  type Point,
  ROAD_CLASSES,
  type RoadClass,
  uniformLink,
} from '@cellway/network';
import { type Attributes, ownCopy } from '../xml/read-xml.ts';
import { idOf, numberOf, parseShape, textOf } from './attributes.ts';
import type { SumoLane } from './sumo-net.ts';

/** For a road that has no class of its own. */
export function roadClassBySpeed(speedMs: number): RoadClass {
  if (speedMs > 28) return 'motorway';
  if (speedMs > 18) return 'primary';
  return speedMs > 9 ? 'tertiary' : 'residential';
}

function middleShape(lanes: readonly Attributes[], side: DrivingSide): Point[] {
  const middle = lanes[(lanes.length - 1) >> 1];
  const shape = parseShape(textOf(middle, 'shape'));
  if (lanes.length % 2 === 1) return shape;
  return offsetShape(shape, (numberOf(middle, 'width', LANE_WIDTH_M) / 2) * (side === 'right' ? 1 : -1));
}

/** `written` holds the attributes of the `kept` lanes. */
export function makeLink(
  edge: Attributes,
  kept: readonly SumoLane[],
  written: readonly Attributes[],
  side: DrivingSide,
): Link {
  if (kept.length > MOST_LANES)
    throw new InputError(`the edge has ${kept.length} lanes; split it into edges of at most ${MOST_LANES}`);
  const speedLimitMs = Math.max(...kept.map((lane) => lane.speedMs));
  const type = /highway\.(living_street|[a-z]+)(_link)?/.exec(edge.type ?? '');
  return uniformLink({
    id: idOf(edge),
    from: idOf(edge, 'from'),
    to: idOf(edge, 'to'),
    lengthM: kept[0].lengthM,
    speedLimitMs,
    lanes: kept.map(({ allow, speedMs }): Lane =>
      speedMs === speedLimitMs ? { allow } : { allow, speedLimitMs: speedMs },
    ),
    shape: middleShape(written, side),
    roadClass: ROAD_CLASSES.find((name) => name === type?.[1]) ?? roadClassBySpeed(speedLimitMs),
    name: edge.name ? ownCopy(edge.name) : undefined,
    ramp: type?.[2] ? true : undefined,
  });
}

/** Two links of about one length that join the same junctions both ways are taken for one road. */
export function pairReverseLinks(network: Network): void {
  for (const link of linksOf(network)) {
    if (link.reverse !== undefined) continue;
    let leastGapM = Math.max(10, link.lengthM / 5);
    let reverse: Link | undefined;
    network.graph.forEachOutEdge(link.to, link.from, (_, back) => {
      const gapM = Math.abs(back.lengthM - link.lengthM);
      if (back !== link && back.reverse === undefined && gapM < leastGapM)
        [reverse, leastGapM] = [back, gapM];
    });
    if (reverse) [link.reverse, reverse.reverse] = [reverse.id, link.id];
  }
}

// Nodes, Links and the lane groups, from any network.
import { type Notices, round, sum } from '@cellway/base';
import {
  ALL_CLASSES,
  direction,
  distanceM,
  endDirection,
  LANE_WIDTH_M,
  linksOf,
  type Network,
  type Point,
  startDirection,
  turnAngleDeg,
} from '@cellway/network';
import { type Card, NODE, type Tables } from '../tables.ts';
import { NodeType, type Units, unitsOf } from '../terms.ts';
import { type Column, writeLanes } from './lanes.ts';
import { type Node, RoadMap, type Way } from './roads.ts';

/** A road that meets a node at less than this angle to the straight line is drawn straight. */
const STRAIGHT_DEG = 10;

function typeOf({ junctions: [junction], ringTurns, arriving }: Node): NodeType {
  if (ringTurns || junction?.control === 'roundabout') return NodeType.Roundabout;
  if (arriving.size === 1) return NodeType.End;
  if (junction?.control === 'signal') return NodeType.Signal;
  const hasSign = junction?.connectors.some(({ stop }) => stop);
  return arriving.size === 2 && !hasSign ? NodeType.Bend : NodeType.Signs;
}

/** From centre to centre. */
function lengthM({ graph }: Network, { from, to, links, share, shape }: Way): number {
  const along = (heading: Point, a: Point, b: Point): number =>
    Math.max(heading[0] * (b[0] - a[0]) + heading[1] * (b[1] - a[1]), 0);
  const joinsM = links.slice(0, -1).map((link) => graph.getNodeAttribute(link.to, 'connectors')[0].lengthM);
  const openM = share * (sum(links.map((link) => link.lengthM)) + sum(joinsM));
  return (
    openM +
    along(startDirection(shape), from.point, shape[0]) +
    along(endDirection(shape), shape.at(-1)!, to.point)
  );
}

function curvePoint({ from, to, shape }: Way): Point | undefined {
  const chord = direction(from.point, to.point);
  const [leaving, arriving] = [startDirection(shape), endDirection(shape)];
  if ([leaving, arriving].every((heading) => Math.abs(turnAngleDeg(chord, heading)) < STRAIGHT_DEG)) return;
  const reachM = distanceM(from.point, to.point) / 3;
  return [to.point[0] - reachM * arriving[0], to.point[1] - reachM * arriving[1]];
}

function writeLink(
  card: Card,
  way: Way,
  network: Network,
  units: Units,
  placed: (point: Point) => number[],
): void {
  const open = way.links.length > 0 ? way : way.from.arriving.get(way.to)!;
  const [link, distance, curve] = [open.links.at(-1)!, lengthM(network, open), curvePoint(way)];
  const [x, y] = curve ? placed(curve) : [];
  card.setAll(way.heading, {
    'Up ID': way.from.number,
    Lanes: open === way ? link.lanes.length : 0,
    Name: link.name,
    Distance: round(distance / units.lengthM, 0),
    Speed: round(link.speedLimitMs / units.speedMs, 0),
    Time: round(distance / link.speedLimitMs, 1),
    'Curve Pt X': x,
    'Curve Pt Y': y,
  });
}

function writeNode(card: Card, node: Node, network: Network, unitM: number, [X, Y]: number[]): void {
  const [first] = node.junctions;
  const lanes =
    node.ringTurns &&
    network.graph.mapOutEdges(first.id, (_, link) => link).find((link) => link.roundabout)?.lanes.length;
  const radius = (side: number): number | undefined =>
    lanes &&
    round((distanceM(node.point, [first.x, first.y]) + (side * lanes * LANE_WIDTH_M) / 2) / unitM, 0);
  const values = {
    TYPE: typeOf(node),
    X,
    Y,
    Z: 0,
    'Inside Radius': radius(-1),
    'Outside Radius': radius(1),
    'Roundabout Lanes': lanes,
  };
  for (const [column, value] of Object.entries(values)) card.set(NODE, column, value);
  if (first && first.id.replace(/@\d+$/, '') !== node.number) card.set(NODE, 'DESCRIPTION', first.id);
}

function reportLosses(network: Network, notices: Notices): void {
  for (const { links } of network.bannedPaths)
    notices.add('turn bans across several junctions, which UTDF cannot hold', links[0]);
  for (const { id, lanes } of linksOf(network)) {
    if (lanes.some(({ allow }) => allow !== ALL_CLASSES))
      notices.add('reserved lanes, written as open to all', id);
  }
}

/** Fills blank tables. The first node of `source`, if any, says where the map's origin lies. */
export function writeStreets(tables: Tables, network: Network, source: Tables, notices: Notices): Column[] {
  const [map, units] = [new RoadMap(network, source.Links), unitsOf(tables)];
  const [first] = source.Nodes.cards.values();
  const placed = (point: Point): number[] =>
    ['X', 'Y'].map((axis, i) => round(point[i] / units.lengthM + (first?.number(NODE, axis) ?? 0), 0));
  reportLosses(network, notices);
  return map.nodes
    .filter(({ arriving }) => arriving.size > 0)
    .flatMap((node) => {
      const { number, arriving, junctions } = node;
      writeNode(tables.Nodes.open(number), node, network, units.lengthM, placed(node.point));
      for (const way of arriving.values()) writeLink(tables.Links.open(number), way, network, units, placed);
      const type = typeOf(node);
      if (type === NodeType.End || type === NodeType.Bend) return [];
      const open = [...arriving.values()].filter(({ links }) => links.length > 0);
      if (
        type === NodeType.Signs &&
        open.length > 1 &&
        junctions[0].control !== 'all-way-stop' &&
        open.every(({ links }) => !links.at(-1)!.sign)
      )
        notices.add('junctions with no signs, whose right of way UTDF cannot hold', junctions[0].id);
      return open.flatMap((way) =>
        writeLanes(tables.Lanes.open(number), way, map, network, units.lengthM, notices),
      );
    });
}

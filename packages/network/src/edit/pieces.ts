// A link that is cut gives way to pieces named after it: `a~1`, `a~2`, and `a~1~1` if one is cut again.
import { round } from '@cellway/base';
import {
  curveBetween,
  endDirection,
  pointAlong,
  shapeLengthM,
  sliceShape,
  startDirection,
} from '../geometry.ts';
import { addJunction, addLink, ALL_CLASSES, type Connector, type Link, type Network } from '../model.ts';
import { laneEnd, laneStart } from '../shapes.ts';

const MOST_NESTED_CUTS = 6;

export interface Cut {
  /** The middle of the gap, from the link's start. */
  atM: number;
  gapM: number;
  /** Where two links are cut at one place. A node of its own unless given. */
  junctionId?: string;
}

/** The id that a link had before any cut. */
export function uncutId(id: string): string {
  return id.includes('~') ? id.replace(/(~\d+)+$/, '') : id;
}

/** The link of this id, or else its pieces from upstream down; none if the network has neither. */
export function piecesOf(network: Network, id: string, depth = MOST_NESTED_CUTS): Link[] {
  if (network.graph.hasEdge(id)) return [network.graph.getEdgeAttributes(id)];
  const pieces: Link[] = [];
  for (let n = 1; depth > 0; n++) {
    const own = piecesOf(network, `${id}~${n}`, depth - 1);
    // The first piece may have been removed since.
    if (own.length === 0 && n > 1) break;
    pieces.push(...own);
  }
  return pieces;
}

/** Lays the connectors where a road only runs on, for these pairs of lanes. */
export function joinLanes(
  { graph, drivingSide }: Network,
  from: Link,
  to: Link,
  pairs: readonly (readonly [number, number])[],
  lengthM: number,
): void {
  const junction = graph.getNodeAttributes(from.to);
  const joins = pairs.map(([fromLane, toLane]): Connector => {
    const [start, end] = [laneEnd(from, fromLane, drivingSide), laneStart(to, toLane, drivingSide)];
    return {
      id: `:${from.id}_${fromLane}_${toLane}`,
      fromLink: from.id,
      fromLane,
      toLink: to.id,
      toLane,
      lengthM,
      speedLimitMs: Math.min(from.speedLimitMs, to.speedLimitMs),
      shape: curveBetween(start, endDirection(from.shape), end, startDirection(to.shape)),
      turn: 'straight',
      allow: ALL_CLASSES,
    };
  });
  junction.connectors = [...junction.connectors.filter((c) => c.fromLink !== from.id), ...joins];
}

function renameEnds(network: Network, link: Link, pieces: readonly Link[]): void {
  const [first, last] = [pieces[0].id, pieces.at(-1)!.id];
  for (const id of new Set([link.from, link.to])) {
    network.graph.updateNodeAttribute(id, 'connectors', (connectors = []) =>
      connectors.map((c) => ({
        ...c,
        fromLink: c.fromLink === link.id ? last : c.fromLink,
        toLink: c.toLink === link.id ? first : c.toLink,
      })),
    );
  }
  for (const back of link.reverse === undefined ? [] : piecesOf(network, uncutId(link.reverse)))
    if (back.reverse === link.id) back.reverse = first;
  network.bannedPaths = network.bannedPaths.map((ban) => ({
    ...ban,
    links: ban.links.flatMap((id) => (id === link.id ? pieces.map((piece) => piece.id) : id)),
  }));
}

/** Replaces a link by its pieces, in place, and gives them. The cuts are in order, and the length is kept. */
export function cutLink(network: Network, link: Link, cuts: readonly Cut[]): Link[] {
  if (cuts.length === 0) return [link];
  const scale = shapeLengthM(link.shape) / link.lengthM;
  const nodes = cuts.map(({ atM, junctionId }, i) => {
    const [id, [x, y]] = [junctionId ?? `${link.id}~${i + 1}`, pointAlong(link.shape, atM * scale)];
    if (!network.graph.hasNode(id))
      addJunction(network, { id, x, y, control: 'priority', connectors: [], conflicts: [] });
    return id;
  });
  const pieces = [link.from, ...nodes].map((from, i): Link => {
    const isLast = i === cuts.length;
    const fromM = i === 0 ? 0 : cuts[i - 1].atM + cuts[i - 1].gapM / 2;
    const toM = isLast ? link.lengthM : cuts[i].atM - cuts[i].gapM / 2;
    return {
      ...link,
      id: `${link.id}~${i + 1}`,
      from,
      to: nodes[i] ?? link.to,
      lengthM: round(toM - fromM, 2),
      shape: sliceShape(link.shape, fromM * scale, toM * scale),
      lanes: isLast ? link.lanes : link.lanes.map((lane) => ({ ...lane, arrows: undefined })),
      sign: isLast ? link.sign : undefined,
    };
  });
  network.graph.dropEdge(link.id);
  for (const piece of pieces) addLink(network, piece);
  renameEnds(network, link, pieces);
  const abreast = link.lanes.map((_, lane) => [lane, lane] as const);
  cuts.forEach(({ gapM }, i) => joinLanes(network, pieces[i], pieces[i + 1], abreast, gapM));
  return pieces;
}

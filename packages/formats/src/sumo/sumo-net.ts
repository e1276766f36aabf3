// A .net.xml as it is read, before its junctions are connected.
import type { ClassMask, DrivingSide, Link, Point, Projection, Turn } from '@cellway/network';
import { undefinedId } from './attributes.ts';
import type { Permissions } from './classes.ts';
import { parseDecimal } from './decimals.ts';
import type { IdIndex } from './id-index.ts';
import type { WordCache } from './word-cache.ts';

const UNDERSCORE = 95;

export interface SumoLane {
  /** Among the lanes that are kept; -1 if no motor vehicle may use it. */
  keptIndex: number;
  allow: ClassMask;
  lengthM: number;
  speedMs: number;
  /** Of an internal lane. */
  shape: Point[] | undefined;
  /** Of an internal lane: its second part, behind a place to wait. */
  next: SumoLane | undefined;
  /** In the file's order, which numbers the junction's requests. */
  connections: SumoConnection[] | undefined;
}

export interface SumoEdge {
  /** SUMO's `function`. */
  kind: 'normal' | 'internal' | 'crossing' | 'walkingarea' | 'connector';
  lanes: SumoLane[];
  /** Absent unless it is a road for motor vehicles. */
  link: Link | undefined;
}

export interface SumoConnection {
  from: SumoEdge;
  fromLane: SumoLane;
  to: SumoEdge;
  toLane: SumoLane;
  viaId: string | undefined;
  via: SumoLane | undefined;
  allow: ClassMask;
  turn: Turn;
  state: string | undefined;
  signal: string | undefined;
  group: number;
}

/** One character for each of the junction's connections, the first at the right. */
export interface SumoRequest {
  foes: string;
  response: string;
}

export interface SumoJunction {
  id: string;
  type: string;
  x: number;
  y: number;
  isFringe: boolean;
  incoming: SumoLane[];
  requests: SumoRequest[];
}

export interface SumoNet {
  drivingSide: DrivingSide;
  projection?: Projection;
  edges: SumoEdge[];
  edgeIndex: IdIndex;
  /** From edges' ids to their links'; undefined for an edge that is no road. Use it once all edges are read. */
  linkIds: WordCache<string | undefined>;
  junctions: Map<string, SumoJunction>;
  permissions: Permissions;
}

export function edgeById(net: SumoNet, id: string): SumoEdge {
  const index = net.edgeIndex.find(id);
  if (index < 0) throw undefinedId('edge', id);
  return net.edges[index];
}

/** A lane's id is its edge's, an underscore and its index. */
export function laneById(net: SumoNet, id: string): { edge: SumoEdge; lane: SumoLane } {
  let cut = id.length - 1;
  while (cut >= 0 && id.charCodeAt(cut) !== UNDERSCORE) cut--;
  const edge = net.edges[net.edgeIndex.find(id, 0, Math.max(cut, 0))];
  const lane = edge?.lanes[parseDecimal(id, cut + 1, id.length)];
  if (!lane) throw undefinedId('lane', id);
  return { edge, lane };
}

/** The links of a list of edges, or undefined if one of them is not for motor vehicles. */
export function linksNamed(net: SumoNet, text: string): string[] | undefined {
  const links = net.linkIds.valuesOf(text);
  return links.includes(undefined) ? undefined : (links as string[]);
}

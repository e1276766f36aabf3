// A network as UTDF sees one: numbered nodes, and at most one road between two of them.
import { InputError } from '@cellway/base';
import {
  bearingDeg,
  endDirection,
  type Junction,
  junctionsOf,
  type Link,
  linksOf,
  namedJunction,
  type NamedTurn,
  type Network,
  type Point,
  pointAlong,
  shapeLengthM,
  sliceShape,
  uncutId,
} from '@cellway/network';
import type { Section } from '../tables.ts';
import { HEADINGS } from '../terms.ts';

/** Synchro's own limit. */
const HIGHEST_NUMBER = 9999;
/** A diagonal name is given only where it fits better than a plain one by this much. */
const DIAGONAL_DEG = 30;

export interface Node {
  number: string;
  point: Point;
  /** One, those of a roundabout's ring, or none at a bend that was added. */
  junctions: Junction[];
  /** Of a roundabout. */
  ringTurns?: NamedTurn[];
  /** By the node that they come from, closed ones included. */
  arriving: Map<Node, Way>;
}

/** One direction of a road. */
export interface Way {
  from: Node;
  to: Node;
  /** The pieces that bays have cut it into; none where it is closed. */
  links: Link[];
  /** The share of their length that is this way's. */
  share: number;
  shape: Point[];
  heading: string;
}

function isCut({ graph }: Network, id: string): boolean {
  const [into, out] = [graph.inEdges(id), graph.outEdges(id)];
  return into.length === 1 && out.length === 1 && into[0] !== out[0] && uncutId(into[0]) === uncutId(out[0]);
}

export class RoadMap {
  readonly nodes: Node[] = [];
  /** By the id of each of its links. */
  readonly wayOf = new Map<string, { first: Way; last: Way }>();
  private readonly nodeOf = new Map<string, Node>();
  private readonly taken: Set<string>;
  private nextNumber = 1;

  /** Links that `known` has keep their headings. */
  constructor(
    private readonly network: Network,
    known: Section,
  ) {
    const junctions = junctionsOf(network).filter(({ id }) => !isCut(network, id));
    this.taken = new Set(junctions.map(({ id }) => id.replace(/@\d+$/, '')));
    for (const junction of junctions) if (!this.nodeOf.has(junction.id)) this.addJunction(junction);
    for (const link of linksOf(network)) {
      const from = this.nodeOf.get(link.from);
      if (from && !(from.ringTurns && link.roundabout)) this.addChain(from, link);
    }
    for (const { from, to, shape } of this.nodes.flatMap(({ arriving }) => [...arriving.values()])) {
      if (!from.arriving.has(to)) addWay(to, from, [], 1, shape.toReversed());
    }
    for (const node of this.nodes) nameHeadings(node, known);
  }

  private addNode(point: Point, id = ''): Node {
    let number = id;
    if (!/^[1-9]\d*$/.test(id) || Number(id) > HIGHEST_NUMBER) {
      while (this.taken.has(String(this.nextNumber))) this.nextNumber++;
      number = String(this.nextNumber++);
    }
    const node = { number, point, junctions: [], arriving: new Map() };
    this.nodes.push(node);
    return node;
  }

  /** A ring with no lights is one node. */
  private addJunction(junction: Junction): void {
    const { network } = this;
    const ring =
      network.graph.someEdge(junction.id, (_, link) => link.roundabout) &&
      namedJunction(network, junction.id);
    const isRing = ring && ring.control === 'roundabout' && ring.nodes.length > 1;
    const junctions = isRing ? ring.nodes.map((id) => network.graph.getNodeAttributes(id)) : [junction];
    const mean = (axis: 'x' | 'y'): number =>
      junctions.reduce((sum, one) => sum + one[axis], 0) / junctions.length;
    const node = this.addNode([mean('x'), mean('y')], isRing ? ring.id : junction.id);
    Object.assign(node, { junctions, ringTurns: isRing ? ring.turns : undefined });
    for (const { id } of junctions) this.nodeOf.set(id, node);
  }

  /** A second road between two nodes gets a bend, and a road back to its own node two. */
  private addChain(from: Node, first: Link): void {
    const links = [first];
    const { graph } = this.network;
    while (!this.nodeOf.has(links.at(-1)!.to))
      links.push(graph.getEdgeAttributes(graph.outEdges(links.at(-1)!.to)[0]));
    const to = this.nodeOf.get(links.at(-1)!.to)!;
    const shape = links.flatMap((link) => link.shape);
    const parts = from === to ? 3 : to.arriving.has(from) ? 2 : 1;
    const atM = (part: number): number => (part * shapeLengthM(shape)) / parts;
    const nodes = [
      from,
      ...Array.from({ length: parts - 1 }, (_, i) => this.addNode(pointAlong(shape, atM(i + 1)))),
      to,
    ];
    const ways = nodes
      .slice(1)
      .map((node, i) => addWay(nodes[i], node, links, 1 / parts, sliceShape(shape, atM(i), atM(i + 1))));
    for (const { id } of links) this.wayOf.set(id, { first: ways[0], last: ways.at(-1)! });
  }
}

function addWay(from: Node, to: Node, links: Link[], share: number, shape: Point[]): Way {
  const way = { from, to, links, share, shape, heading: '' };
  to.arriving.set(from, way);
  return way;
}

/** The nearest fits are given out first. */
function nameHeadings({ number, arriving, junctions }: Node, known: Section): void {
  const card = known.of(number);
  const choices = [...arriving.values()].flatMap((way) =>
    Object.entries(HEADINGS).map(([heading, deg]) => {
      const offDeg = Math.abs(((bearingDeg(endDirection(way.shape)) - deg + 540) % 360) - 180);
      const isKnown = card.node('Up ID', heading) === way.from.number;
      return { way, heading, cost: isKnown ? -1 : offDeg + (deg % 90 ? DIAGONAL_DEG : 0) };
    }),
  );
  const used = new Set<string>();
  for (const { way, heading } of choices.sort((a, b) => a.cost - b.cost)) {
    if (way.heading || used.has(heading)) continue;
    way.heading = heading;
    used.add(heading);
  }
  if (used.size < arriving.size)
    throw new InputError(
      `the junction ${junctions[0].id} has ${arriving.size} arms, and UTDF holds ${used.size}; remove a road there`,
    );
}

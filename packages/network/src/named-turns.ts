// Junctions and turns as a count sheet has them: a roundabout is one junction, and a turn is named like `NBL`.
import { groupBy } from './build/street-map.ts';
import { bearingDeg, direction, type Point, pointAlong, shapeLengthM, turnAngleDeg } from './geometry.ts';
import {
  type Control,
  type Link,
  linksInto,
  linksOutOf,
  type Network,
  ROAD_CLASSES,
  type Turn,
} from './model.ts';

/** Clockwise from north. */
export const ARRIVAL_HEADINGS = ['NB', 'NE', 'EB', 'SE', 'SB', 'SW', 'WB', 'NW'] as const;

/** The last metres of a road bend toward the junction, so its heading is taken over this length. */
const SIGHT_M = 40;
const FARTHEST_OFF_DEG = 68;
/** A diagonal name is given only where the four plain ones do not fit. */
const DIAGONAL_COST = 50 * 50;
const UNNAMED_COST = 3 * 90 * 90;
const LETTERS: Record<Turn, string> = { 'u-turn': 'U', left: 'L', straight: 'T', right: 'R' };

export interface NamedTurn {
  name: string;
  from: Link;
  to: Link;
  turn: Turn;
}

export interface NamedJunction {
  id: string;
  /** Its nodes: one, or those of a ring. */
  nodes: string[];
  streets: string[];
  control: Control;
  turns: NamedTurn[];
}

function arriving({ shape }: Link): Point {
  return direction(pointAlong(shape, shapeLengthM(shape) - SIGHT_M), shape[shape.length - 1]);
}

const leaving = ({ shape }: Link): Point => direction(shape[0], pointAlong(shape, SIGHT_M));

/** A different heading for each approach, as near as can be. One that none fits gets none. */
function assignHeadings(
  bearingsDeg: readonly number[],
  free: readonly string[],
  diagonalCost: number,
): { cost: number; names: (string | undefined)[] } {
  if (bearingsDeg.length === 0) return { cost: 0, names: [] };
  const choices = [...free, undefined].flatMap((name) => {
    const at = ARRIVAL_HEADINGS.findIndex((heading) => heading === name);
    const offDeg = Math.abs(((bearingsDeg[0] - 45 * at + 540) % 360) - 180);
    if (name && offDeg > FARTHEST_OFF_DEG) return [];
    const rest = assignHeadings(
      bearingsDeg.slice(1),
      free.filter((one) => one !== name),
      diagonalCost,
    );
    const cost = name ? offDeg * offDeg + (at % 2) * diagonalCost : UNNAMED_COST;
    return { cost: cost + rest.cost, names: [name, ...rest.names] };
  });
  return choices.reduce((best, choice) => (choice.cost < best.cost ? choice : best));
}

function ringOf({ graph }: Network, id: string): string[] {
  const nodes = new Set([id]);
  for (const node of nodes)
    graph.forEachEdge(node, (_, link) => void (link.roundabout && nodes.add(link.from).add(link.to)));
  return [...nodes].sort();
}

function ringTurns(from: Link, exits: readonly Link[]): Omit<NamedTurn, 'name'>[] {
  const leftDeg = (to: Link): number => turnAngleDeg(arriving(from), leaving(to));
  const [ahead] = exits.toSorted((a, b) => Math.abs(leftDeg(a)) - Math.abs(leftDeg(b)));
  return exits.map((to) => {
    if (to.id === from.reverse || Math.abs(leftDeg(to)) > 150) return { from, to, turn: 'u-turn' };
    if (to === ahead && Math.abs(leftDeg(to)) < 50) return { from, to, turn: 'straight' };
    return { from, to, turn: leftDeg(to) > 0 ? 'left' : 'right' };
  });
}

function plainTurns({ graph }: Network, from: Link): Omit<NamedTurn, 'name'>[] {
  const own = graph.getNodeAttribute(from.to, 'connectors').filter(({ fromLink }) => fromLink === from.id);
  const turns = new Map(own.map(({ toLink, turn }) => [toLink, turn]));
  return Array.from(turns, ([toLink, turn]) => ({ from, to: graph.getEdgeAttributes(toLink), turn }));
}

/** From left to right. Of two turns to one side, the sharper is `L2` or `R2`. */
function withNames(heading: string, turns: Omit<NamedTurn, 'name'>[]): NamedTurn[] {
  const bendDeg = ({ from, to }: (typeof turns)[number]): number =>
    Math.abs(turnAngleDeg(arriving(from), leaving(to)));
  return Object.entries(LETTERS).flatMap(([turn, letter]) => {
    const alike = turns.filter((one) => one.turn === turn).sort((a, b) => bendDeg(a) - bendDeg(b));
    const named = alike.map((one, i) => ({ ...one, name: `${heading}${letter}${i > 0 ? i + 1 : ''}` }));
    return turn === 'left' ? named.reverse() : named;
  });
}

/** The junction that a node is part of. `headings` are those that a count sheet gives its approaches. */
export function namedJunction(network: Network, nodeId: string, headings?: readonly string[]): NamedJunction {
  const nodes = ringOf(network, nodeId);
  const [entries, exits] = [linksInto, linksOutOf].map((linksAt) =>
    nodes.flatMap((id) => linksAt(network, id)).filter((link) => !link.roundabout),
  );
  const isRing = nodes.length > 1;
  const approaches = entries
    .map((from) => (isRing ? ringTurns(from, exits) : plainTurns(network, from)))
    .filter((turns) => turns.length > 0);
  const bearingsDeg = approaches.map(([{ from }]) => bearingDeg(arriving(from)));
  const { names } = assignHeadings(
    bearingsDeg.slice(0, ARRIVAL_HEADINGS.length),
    headings ?? ARRIVAL_HEADINGS,
    headings ? 0 : DIAGONAL_COST,
  );
  const controls = nodes.map((id) => network.graph.getNodeAttribute(id, 'control'));
  const greatestFirst = [...entries, ...exits].sort(
    (a, b) =>
      ROAD_CLASSES.indexOf(a.roadClass) - ROAD_CLASSES.indexOf(b.roadClass) ||
      b.lanes.length - a.lanes.length,
  );
  return {
    id: isRing ? nodes[0].replace(/@1$/, '') : nodeId,
    nodes,
    streets: Array.from(
      groupBy(greatestFirst, ({ name }) => (name ? [name.toLowerCase()] : [])).values(),
      ([{ name }]) => name!,
    ),
    control: isRing && !controls.includes('signal') ? 'roundabout' : isRing ? 'signal' : controls[0],
    turns: approaches.flatMap((turns, i) => withNames(names[i] ?? `X${i + 1}`, turns)),
  };
}

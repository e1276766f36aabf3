// The network of a UTDF file, but for the groups of its lights.
import { type Notices, round } from '@cellway/base';
import {
  addJunction,
  addLink,
  ALL_CLASSES,
  areOpposing,
  type Control,
  createNetwork,
  groupBy,
  type Junction,
  layRoundabout,
  type Link,
  linksInto,
  linksOutOf,
  type Network,
  openBays,
  piecesOf,
  type Relaying,
  relayJunction,
} from '@cellway/network';
import type { Approach, Movement } from './approaches.ts';
import { Drawing } from './draw.ts';
import { NODE, type Tables } from './tables.ts';
import { linkId, NodeType, SIGN_CODES, TURN_LETTERS, unitsOf } from './terms.ts';

const USUAL_SPEED_MS = 13.41;
const RING = { usualM: 36, smallestM: 20, mostLanes: 3 };

/** The two links of a movement, once bays have cut them. */
export function endsOf(
  network: Network,
  { id, node }: Approach,
  { toNode }: Movement,
): [from: string, to: string] {
  return [piecesOf(network, id).at(-1)!.id, piecesOf(network, linkId(node, toNode))[0].id];
}

export function typeOf({ Nodes }: Tables, node: string): NodeType {
  return Nodes.of(node).required(NODE, 'TYPE', NodeType.Signal, NodeType.Roundabout);
}

function signOf(tables: Tables, { node, heading }: Approach): Link['sign'] {
  if (typeOf(tables, node) !== NodeType.Signs) return;
  const codes = Object.keys(TURN_LETTERS).map((letters) =>
    tables.Lanes.of(node).number('SignControl', heading + letters, 0, 2),
  );
  return SIGN_CODES[codes.find(Boolean) ?? 0];
}

function addApproach(
  network: Network,
  approach: Approach,
  drawn: Pick<Link, 'shape' | 'lengthM'>,
  tables: Tables,
  hasReverse: boolean,
): void {
  const { id, fromNode, node, heading, baysM, movements } = approach;
  const card = tables.Links.of(node);
  const lanes = baysM.map((_, lane) => {
    const arrows = [...new Set(movements.filter((one) => one.lanes.includes(lane)).map(({ turn }) => turn))];
    return { allow: ALL_CLASSES, arrows: arrows.length > 0 ? arrows : undefined };
  });
  addLink(network, {
    id,
    from: fromNode,
    to: node,
    ...drawn,
    speedLimitMs:
      round((card.number('Speed', heading, 0, 200) ?? 0) * unitsOf(tables).speedMs, 2) || USUAL_SPEED_MS,
    lanes: lanes.reverse(),
    // The file ranks roads by their signs alone.
    roadClass: 'secondary',
    name: card.text('Name', heading),
    reverse: hasReverse ? linkId(node, fromNode) : undefined,
    sign: signOf(tables, approach),
  });
}

function controlOf(type: NodeType, entering: readonly Link[]): Control {
  if (type === NodeType.Signal) return 'signal';
  return entering.length > 1 && entering.every(({ sign }) => sign === 'stop') ? 'all-way-stop' : 'priority';
}

type Turns = NonNullable<Relaying['movements']>;

function givenTurns(network: Network, approaches: readonly Approach[], tables: Tables): Turns {
  const addedLanes = new Map<string, [Movement, number]>();
  for (const { node, movements } of approaches) {
    for (const movement of movements) {
      const count =
        tables.Lanes.of(node).number('Right Channeled', movement.name) &&
        tables.Lanes.of(node).number('Add Lanes', movement.name, 0);
      if (count) addedLanes.set(movement.toNode, [movement, count]);
    }
  }
  return approaches.flatMap((approach) =>
    approach.movements.map((movement) => {
      const [fromLink, toLink] = endsOf(network, approach, movement);
      const exit = [...network.graph.getEdgeAttribute(toLink, 'lanes').keys()];
      // Lanes that a slip lane adds are its own.
      const [slip, count] = addedLanes.get(movement.toNode) ?? [];
      const toLanes =
        !count || count >= exit.length ? exit : slip === movement ? exit.slice(0, count) : exit.slice(count);
      const fromLanes = movement.lanes.map((lane) => approach.baysM.length - 1 - lane).reverse();
      return { fromLink, toLink, allow: ALL_CLASSES, fromLanes, toLanes, turn: movement.turn };
    }),
  );
}

/** Every turn but the one back. */
function usualTurns(network: Network, approaches: readonly Approach[], node: string): Turns {
  return approaches.flatMap(({ id, fromNode }) =>
    linksOutOf(network, node)
      .filter((exit) => exit !== piecesOf(network, linkId(node, fromNode))[0])
      .map((exit) => ({ fromLink: piecesOf(network, id).at(-1)!.id, toLink: exit.id, allow: ALL_CLASSES })),
  );
}

/** Left turns that face each other pass in front of one another, however narrow the drawing is. */
function separateLefts({ graph }: Network, junction: Junction): void {
  const { connectors } = junction;
  junction.conflicts = junction.conflicts.filter(({ first, second, merge }) => {
    const pair = [connectors[first], connectors[second]];
    const [a, b] = pair.map(({ fromLink }) => graph.getEdgeAttributes(fromLink));
    return merge || !pair.every(({ turn }) => turn === 'left') || !areOpposing(a, b);
  });
}

function connect(
  network: Network,
  node: string,
  approaches: readonly Approach[],
  tables: Tables,
  notices: Notices,
): void {
  const [type, junction] = [typeOf(tables, node), network.graph.getNodeAttributes(node)];
  if (junction.boundary) return;
  const hasLanes = approaches.some(({ movements }) => movements.length > 0);
  if (!hasLanes && type !== NodeType.Bend)
    notices.add('junctions with no lanes given, at which every turn is allowed', node);
  junction.control = controlOf(type, linksInto(network, node));
  const movements = hasLanes
    ? givenTurns(network, approaches, tables)
    : usualTurns(network, approaches, node);
  relayJunction(network, node, { movements, isControlNew: true });
  separateLefts(network, junction);
}

function addRoundabout(network: Network, node: string, tables: Tables, notices: Notices): void {
  const card = tables.Nodes.of(node);
  const givenM = 2 * (card.number(NODE, 'Outside Radius', 0) ?? 0) * unitsOf(tables).lengthM || RING.usualM;
  const lanes = card.number(NODE, 'Roundabout Lanes', 0, RING.mostLanes) || 1;
  const diameterM = Math.max(givenM, RING.smallestM + 7 * (lanes - 1));
  if (diameterM > givenM) notices.add('roundabouts made wider, so that cars fit between their arms', node);
  layRoundabout(network, node, { diameterM, lanes });
}

export function streetsOf(tables: Tables, approaches: readonly Approach[], notices: Notices): Network {
  const network: Network = { ...createNetwork('right'), turnOnRed: true };
  const drawing = new Drawing(tables, approaches);
  const atNode = groupBy(approaches, ({ node, fromNode }) => [node, fromNode]);
  for (const id of tables.Nodes.cards.keys()) {
    const [x, y] = drawing.placeOf(id);
    const arms = new Set(atNode.get(id)?.flatMap(({ node, fromNode }) => [node, fromNode])).size - 1;
    if (arms < 1) notices.add('nodes left out, as no open link reaches them', id);
    else
      addJunction(network, {
        id,
        x,
        y,
        control: 'priority',
        connectors: [],
        conflicts: [],
        boundary: arms === 1 || undefined,
      });
  }
  const ids = new Set(approaches.map(({ id }) => id));
  for (const approach of approaches)
    addApproach(
      network,
      approach,
      drawing.linkOf(approach),
      tables,
      ids.has(linkId(approach.node, approach.fromNode)),
    );
  for (const { id, baysM } of approaches) {
    if (baysM.every((bayM) => bayM === undefined)) continue;
    const { lengthM } = network.graph.getEdgeAttributes(id);
    if (baysM.some((bayM) => (bayM ?? 0) > lengthM)) notices.add('bays cut short at the node before', id);
    openBays(network, id, baysM.toReversed());
  }
  const arriving = groupBy(approaches, ({ node }) => [node]);
  for (const [node, own] of arriving) connect(network, node, own, tables, notices);
  for (const node of arriving.keys()) {
    if (typeOf(tables, node) === NodeType.Roundabout && !network.graph.getNodeAttribute(node, 'boundary'))
      addRoundabout(network, node, tables, notices);
  }
  return network;
}

// The lane groups of an approach, read off its connectors.
import { type Notices, round } from '@cellway/base';
import {
  endDirection,
  type Link,
  type Network,
  startDirection,
  type Turn,
  turnAngleDeg,
} from '@cellway/network';
import type { Card } from '../tables.ts';
import { Shares, SIGN_CODES, TURN_LETTERS } from '../terms.ts';
import type { RoadMap, Way } from './roads.ts';

/** A column of the Lanes section, and the turn of the network that it stands for. */
export interface Column {
  node: string;
  name: string;
  fromLink: string;
  toLink: string;
}

interface Exit {
  to: Link;
  turn: Turn;
  /** From the left. */
  lanes: number[];
}

/** For the turns of one kind, from the gentlest to the sharpest. */
const LETTERS: Record<Turn, string[]> = {
  'u-turn': ['U'],
  left: ['L', 'L2'],
  straight: ['T'],
  right: ['R', 'R2'],
};

function exitsOf({ graph }: Network, { links, to: node }: Way): Exit[] {
  const link = links.at(-1)!;
  const fromLeft = [...link.lanes.keys()];
  if (node.ringTurns) {
    const usual = (turn: Turn): number[] =>
      turn === 'straight' ? fromLeft : turn === 'right' ? fromLeft.slice(-1) : [0];
    return node.ringTurns
      .filter(({ from }) => from === link)
      .map(({ to, turn }) => {
        const marked = fromLeft.filter((lane) => link.lanes.at(-1 - lane)!.arrows?.includes(turn));
        return { to, turn, lanes: marked.length > 0 ? marked : usual(turn) };
      });
  }
  const connectors = node.junctions[0].connectors.filter(
    ({ fromLink, spare }) => fromLink === link.id && !spare,
  );
  return Array.from(new Map(connectors.map(({ toLink, turn }) => [toLink, turn])), ([toLink, turn]) => ({
    to: graph.getEdgeAttributes(toLink),
    turn,
    lanes: fromLeft.filter((lane) =>
      connectors.some((c) => c.toLink === toLink && c.fromLane === fromLeft.length - 1 - lane),
    ),
  }));
}

/** By their letters, from left to right. */
function lettered(exits: readonly Exit[], link: Link, notices: Notices): [string, Exit][] {
  const bendDeg = ({ to }: Exit): number =>
    Math.abs(turnAngleDeg(endDirection(link.shape), startDirection(to.shape)));
  const named = new Map<string, Exit>();
  for (const exit of exits.toSorted((a, b) => bendDeg(a) - bendDeg(b))) {
    const letters = LETTERS[exit.turn].find((one) => !named.has(one));
    if (letters) named.set(letters, exit);
    else
      notices.add(
        'turns left out, as UTDF has no name for so many to one side',
        `${link.id} to ${exit.to.id}`,
      );
  }
  return Object.keys(TURN_LETTERS).flatMap((letters): [string, Exit][] =>
    named.has(letters) ? [[letters, named.get(letters)!]] : [],
  );
}

/** Per lane from the left. Where a lane fans out, it goes on as the one nearest to `mainLane`, and the others begin. */
function baysOf({ graph }: Network, links: readonly Link[], mainLane: number): (number | undefined)[] {
  const last = links.at(-1)!;
  const baysM: (number | undefined)[] = last.lanes.map(() => undefined);
  let [becomes, reachedM] = [[...last.lanes.keys()].reverse(), last.lengthM];
  for (const link of links.slice(0, -1).reverse()) {
    const [joins, after] = [graph.getNodeAttribute(link.to, 'connectors'), becomes];
    becomes = link.lanes.map((_, lane) => {
      const fed = joins.filter(({ fromLane }) => fromLane === lane).map(({ toLane }) => after[toLane]);
      const [kept, ...begun] = fed.sort((a, b) => Math.abs(a - mainLane) - Math.abs(b - mainLane));
      for (const bay of begun) baysM[bay] = reachedM;
      return kept;
    });
    reachedM += joins[0].lengthM + link.lengthM;
  }
  return baysM;
}

export function writeLanes(
  card: Card,
  way: Way,
  map: RoadMap,
  network: Network,
  unitM: number,
  notices: Notices,
): Column[] {
  const link = way.links.at(-1)!;
  const exits = lettered(exitsOf(network, way), link, notices);
  // A shared lane counts under the through movement, or else under the one farthest to the left.
  const owners = link.lanes.map((_, lane) => {
    const users = exits.map(([, exit]) => exit).filter(({ lanes }) => lanes.includes(lane));
    return (
      users.find(({ turn }) => turn === 'straight') ?? users.find(({ turn }) => turn !== 'u-turn') ?? users[0]
    );
  });
  const through = owners.flatMap((owner, lane) => (owner?.turn === 'straight' ? lane : []));
  const baysM = baysOf(network, way.links, through[through.length >> 1] ?? (owners.length - 1) / 2);
  const isStop = way.to.junctions.some(({ connectors }) =>
    connectors.some((c) => c.fromLink === link.id && c.stop),
  );
  const sign =
    way.to.ringTurns || way.to.junctions[0].control === 'roundabout'
      ? 'give-way'
      : isStop
        ? 'stop'
        : link.sign;
  const isLit = way.to.junctions[0].control === 'signal';
  return exits.map(([letters, exit], i) => {
    const name = way.heading + letters;
    const own = exit.lanes.filter((lane) => owners[lane] === exit);
    const isSharedWith = (others: typeof exits): boolean =>
      others.some(([, other]) => other.lanes.some((lane) => own.includes(lane)));
    const bays = own.flatMap((lane) => baysM[lane] ?? []);
    card.setAll(name, {
      'Up Node': way.from.number,
      'Dest Node': map.wayOf.get(exit.to.id)!.first.to.number,
      Lanes: own.length,
      Shared:
        (isSharedWith(exits.slice(0, i)) ? Shares.Left : 0) +
        (isSharedWith(exits.slice(i + 1)) ? Shares.Right : 0),
      Storage: bays.length > 0 ? round(Math.max(...bays) / unitM, 0) : undefined,
      StLanes: bays.length || undefined,
      SignControl: isLit || own.length === 0 ? undefined : SIGN_CODES.indexOf(sign),
    });
    return { node: way.to.number, name, fromLink: link.id, toLink: exit.to.id };
  });
}

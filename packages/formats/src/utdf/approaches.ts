// The links of a UTDF file, each with its lanes and the movements that use them.
import { clamp, type Notices } from '@cellway/base';
import { MOST_LANES, type Turn } from '@cellway/network';
import type { Card, Tables } from './tables.ts';
import { linkId, Shares, TURN_LETTERS, unitsOf } from './terms.ts';

/** One column of the Lanes section at one node. */
export interface Movement {
  name: string;
  turn: Turn;
  toNode: string;
  /** Counted from the left. None where the movement cannot be made. */
  lanes: number[];
  /** With no lane of its own, the movement whose lane it uses. */
  host?: Movement;
}

/** A link, at the node that it arrives at. */
export interface Approach {
  id: string;
  fromNode: string;
  node: string;
  heading: string;
  /** Per lane from the left, the length of its bay. */
  baysM: (number | undefined)[];
  /** From left to right. */
  movements: Movement[];
}

function share(host: Movement, guest: Movement, lane: number): void {
  if (guest.lanes.length === 0) guest.host = host;
  guest.lanes = [...new Set([...guest.lanes, lane])].sort((a, b) => a - b);
}

/** A shared lane serves the next movement, and those beyond it that have no lane either. */
function shareLanes(movements: readonly Movement[], card: Card): void {
  const own = movements.map(({ lanes }) => lanes);
  movements.forEach((host, i) => {
    const shared = own[i].length > 0 ? (card.number('Shared', host.name) ?? 0) : 0;
    for (const [side, step] of [
      [Shares.Left, -1],
      [Shares.Right, 1],
    ]) {
      for (let k = i + step; shared & side && movements[k]; k += step) {
        const guest = movements[k];
        const isBeyond = k !== i + step;
        if (isBeyond && own[k].length > 0) break;
        if (!(isBeyond && guest.turn === 'u-turn' && !card.number('Volume', guest.name)))
          share(host, guest, own[i].at(step < 0 ? 0 : -1)!);
        if (own[k].length > 0) break;
      }
    }
  });
}

function lendLanes({ node, movements }: Approach, card: Card, notices: Notices): void {
  const hosts = movements.filter(({ lanes, host }) => lanes.length > 0 && !host);
  movements.forEach((guest, i) => {
    if (guest.lanes.length > 0 || hosts.length === 0 || !card.number('Volume', guest.name)) return;
    const apart = (host: Movement): number => Math.abs(movements.indexOf(host) - i);
    const [host] = hosts.toSorted((a, b) => apart(a) - apart(b));
    share(host, guest, host.lanes.at(movements.indexOf(host) > i ? 0 : -1)!);
    notices.add('movements with a volume but no lane, which use the nearest', `${node} ${guest.name}`);
  });
}

/** A bay of more lanes than its turn has takes in the lanes beside it. */
function addBays({ baysM, movements }: Approach, firstLanes: number[], card: Card, unitM: number): void {
  movements.forEach(({ name, turn }, i) => {
    const storage = card.number('Storage', name, 0);
    if (!storage) return;
    const count = card.number('StLanes', name, 0, MOST_LANES) ?? firstLanes[i + 1] - firstLanes[i];
    for (let k = 0; k < count; k++) {
      const lane = turn === 'right' ? firstLanes[i + 1] - 1 - k : firstLanes[i] + k;
      if (lane >= 0 && lane < baysM.length) baysM[lane] ??= storage * unitM;
    }
  });
}

function addMovements(approach: Approach, open: ReadonlySet<string>, tables: Tables, notices: Notices): void {
  const { node, heading } = approach;
  const card = tables.Lanes.of(node);
  const firstLanes = [0];
  for (const [letters, turn] of Object.entries(TURN_LETTERS)) {
    const name = heading + letters;
    const toNode = card.node('Dest Node', name);
    if (toNode === undefined) continue;
    const leads = open.has(linkId(node, toNode));
    const count = Math.round(card.number('Lanes', name, 0, MOST_LANES) ?? 0);
    if (!leads && count > 0)
      notices.add('lanes left out, as they lead into a closed road', `${node} ${name}`, count);
    const lanes = Array.from({ length: leads ? count : 0 }, (_, k) => firstLanes.at(-1)! + k);
    firstLanes.push(firstLanes.at(-1)! + lanes.length);
    approach.movements.push({ name, turn, toNode, lanes });
  }
  const laneCount = firstLanes.at(-1)!;
  if (laneCount > MOST_LANES)
    throw card.error(
      'Lanes',
      approach.movements[0].name,
      `and its neighbours have ${laneCount} lanes; give at most ${MOST_LANES}`,
    );
  if (laneCount === 0) return void (approach.movements = []);
  approach.baysM = Array.from({ length: laneCount }, () => undefined);
  addBays(approach, firstLanes, card, unitsOf(tables).lengthM);
  shareLanes(approach.movements, card);
  lendLanes(approach, card, notices);
  approach.movements = approach.movements.filter(
    ({ lanes, toNode }) => lanes.length > 0 && open.has(linkId(node, toNode)),
  );
}

/** Those that are open to traffic. */
export function approachesOf(tables: Tables, notices: Notices): Approach[] {
  const approaches = new Map<string, Approach>();
  for (const [node, card] of tables.Links.cards) {
    for (const heading of card.columns('Up ID')) {
      const fromNode = card.node('Up ID', heading)!;
      const stranger = [node, fromNode].find((id) => !tables.Nodes.cards.has(id));
      if (stranger)
        throw card.error(
          'Up ID',
          heading,
          `leads from ${fromNode} to ${node}, but [Nodes] has no node ${stranger}; add it`,
        );
      const id = linkId(fromNode, node);
      if (fromNode === node || approaches.has(id))
        throw card.error(
          'Up ID',
          heading,
          `is ${fromNode}, which this node has already; put a bend on the link`,
        );
      const grouped = Object.keys(TURN_LETTERS).map(
        (letters) => tables.Lanes.of(node).number('Lanes', heading + letters, 0) ?? 0,
      );
      const count = clamp(
        Math.round(card.number('Lanes', heading, 0) || Math.max(...grouped)),
        0,
        MOST_LANES,
      );
      if (count > 0)
        approaches.set(id, {
          id,
          fromNode,
          node,
          heading,
          baysM: Array.from({ length: count }, () => undefined),
          movements: [],
        });
    }
  }
  const open = new Set(approaches.keys());
  for (const approach of approaches.values()) addMovements(approach, open, tables, notices);
  return [...approaches.values()];
}

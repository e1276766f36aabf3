// Lays a junction's connectors again after an edit, and keeps all that the edit does not touch.
import { round } from '@cellway/base';
import { connectJunction, controlJunction, type Movement, movementsOf } from '../build/connect.ts';
import { allLanes, type LanePair, pairLanes } from '../build/lane-use.ts';
import { letOpposingTurnsPass } from '../build/opposing-turns.ts';
import { curveBetween, endDirection, shapeLengthM, startDirection } from '../geometry.ts';
import type { Conflict, Connector, Junction, Network, Turn } from '../model.ts';
import { laneEnd, laneStart } from '../shapes.ts';

export interface Relaying {
  /** All its turns, where they are not those that it has. */
  movements?: readonly (Movement & { fromLanes?: number[]; toLanes?: number[]; turn?: Turn })[];
  /** Links that have another number of lanes than its connectors were laid for. */
  changed?: readonly string[];
  /** Lights and right of way are worked out afresh. */
  isControlNew?: boolean;
}

export function turnKey({ fromLink, toLink }: Pick<Connector, 'fromLink' | 'toLink'>): string {
  return `${fromLink}\n${toLink}`;
}

/** Per pair of turns, as two keys on lines of their own: whether the first gives way to the second. */
export function yieldsByTurns({ connectors, conflicts }: Junction): Map<string, Conflict['yields']> {
  const swapped = { first: 'second', second: 'first', none: 'none' } as const;
  const yieldsOf = new Map<string, Conflict['yields']>();
  for (const { first, second, yields } of conflicts) {
    const [a, b] = [turnKey(connectors[first]), turnKey(connectors[second])];
    if (a !== b) yieldsOf.set(`${a}\n${b}`, yields).set(`${b}\n${a}`, swapped[yields]);
  }
  return yieldsOf;
}

/** Connectors keep their turn's lights, signs and right of way. A new turn takes the lights of its approach. */
export function inheritControl(junction: Junction, before: Junction): void {
  const { connectors, conflicts } = junction;
  for (const connector of connectors) {
    const apart = (old: Connector): number =>
      Math.abs(old.fromLane - connector.fromLane) + (old.toLink === connector.toLink ? 0 : 100);
    const [old] = before.connectors
      .filter(({ fromLink }) => fromLink === connector.fromLink)
      .sort((a, b) => apart(a) - apart(b));
    if (old) Object.assign(connector, { signal: old.signal, group: old.group, stop: old.stop });
  }
  const yieldsOf = yieldsByTurns(before);
  for (const conflict of conflicts) {
    const turns = `${turnKey(connectors[conflict.first])}\n${turnKey(connectors[conflict.second])}`;
    conflict.yields = yieldsOf.get(turns) ?? conflict.yields;
  }
}

function drawn({ graph, drivingSide }: Network, model: Connector, [fromLane, toLane]: LanePair): Connector {
  const [from, to] = [model.fromLink, model.toLink].map((id) => graph.getEdgeAttributes(id));
  const [start, end] = [laneEnd(from, fromLane, drivingSide), laneStart(to, toLane, drivingSide)];
  const shape = curveBetween(start, endDirection(from.shape), end, startDirection(to.shape));
  return { ...model, fromLane, toLane, shape, lengthM: Math.max(round(shapeLengthM(shape), 2), 0.1) };
}

export function relayJunction(network: Network, id: string, relaying: Relaying = {}): void {
  const { movements, changed = [], isControlNew } = relaying;
  const junction = network.graph.getNodeAttributes(id);
  const before = { ...junction, connectors: junction.connectors };
  const turns: NonNullable<Relaying['movements']> = movements ?? movementsOf(before);
  if (turns.length === 0) return void Object.assign(junction, { connectors: [], conflicts: [] });
  connectJunction(network, id, turns);
  const laid = turns.flatMap((turn) => {
    const [usual, old] = [junction, before].map(({ connectors }) =>
      connectors.filter((c) => turnKey(c) === turnKey(turn) && !c.spare),
    );
    if (usual.length === 0) return old;
    const model = {
      ...usual[0],
      turn: turn.turn ?? (old[0] ?? usual[0]).turn,
      stop: undefined,
      waitAtM: undefined,
    };
    const kept = old.length > 0 && !changed.includes(turn.fromLink) ? old : usual;
    const fromLanes = turn.fromLanes ?? [...new Set(kept.map((c) => c.fromLane))].sort((a, b) => a - b);
    const fromKerb = model.turn === network.drivingSide || model.turn === 'straight';
    const pairs =
      turn.fromLanes || (kept === old && changed.includes(turn.toLink))
        ? pairLanes(
            fromLanes,
            turn.toLanes ?? allLanes(network.graph.getEdgeAttributes(turn.toLink)),
            fromKerb,
          )
        : kept.map((c): LanePair => [c.fromLane, c.toLane]);
    return pairs.map((pair) => drawn(network, model, pair));
  });
  junction.connectors = laid.map((connector, i) => ({ ...connector, id: `:${id}_${i}` }));
  letOpposingTurnsPass(network, junction);
  controlJunction(network, id);
  if (!isControlNew) inheritControl(junction, before);
}

// Painted arrows say which turns a junction has, unless the map needs a turn that none shows.
import type { Notices } from '@cellway/base';
import {
  classMask,
  type ClassMask,
  type Link,
  type Network,
  outwardTurn,
  type Turn,
  VEHICLE_CLASSES,
} from '../model.ts';
import type { Movement } from './connect.ts';
import { groupBy } from './street-map.ts';
import { classifyExits } from './turns.ts';

/** A road that bends this much may have been painted as a turn. */
const SLIGHT_TURN_DEG = 20;
const [CAR, EMERGENCY] = [classMask('car'), classMask('emergency')];

/** One approach's turns that no lane serves. A lane with no arrow leads ahead, and to its own side of the road. */
export function unshownTurns(
  { graph, drivingSide }: Network,
  movements: readonly Movement[],
  further: readonly Turn[],
): Movement[] {
  if (movements.length < 2) return [];
  const from = graph.getEdgeAttributes(movements[0].fromLink);
  const targets = movements.map(({ toLink, allow }) => ({ link: graph.getEdgeAttributes(toLink), allow }));
  const exits = classifyExits(from, targets, drivingSide);
  const painted = from.lanes.flatMap(({ arrows }) => arrows ?? []);
  // Arrows for a turn that is not here are those of a later junction, or see this one otherwise.
  if (painted.some((turn) => turn !== 'u-turn' && !exits.some((exit) => exit.turn === turn))) return [];
  const [shown, outward] = [new Set([...painted, ...further]), outwardTurn(drivingSide)];
  const isBlank = from.lanes.map(({ arrows }) => !arrows?.length);
  if (isBlank.includes(true)) shown.add('straight');
  if (isBlank[0]) shown.add(drivingSide);
  if (isBlank.at(-1)) shown.add(outward);
  if (shown.has(outward)) shown.add('u-turn');
  const unshown = exits.filter(({ turn, outwardDeg, allow }) => {
    const isSlight = turn === 'straight' && Math.abs(outwardDeg) > SLIGHT_TURN_DEG;
    // Nobody paints an arrow for a turn that cars may not make.
    return (
      allow & CAR && !shown.has(turn) && !(isSlight && shown.has(outwardDeg > 0 ? outward : drivingSide))
    );
  });
  return movements.filter(({ toLink }) => unshown.some(({ link }) => link.id === toLink));
}

/** Searches along the turns, or against them. */
class Search {
  private readonly turnsAt: Map<string, Movement[]>;

  constructor(
    private readonly network: Network,
    movements: readonly Movement[],
    private readonly near: 'fromLink' | 'toLink',
  ) {
    this.turnsAt = groupBy(movements, (movement) => [movement[near]]);
  }

  /** Whether a class gets from one link of a turn to the other, or to the edge of the map, by the other turns. */
  getsRound(turn: Movement, vehicleClass: ClassMask): boolean {
    const { graph } = this.network;
    const [far, end] =
      this.near === 'fromLink' ? (['toLink', 'to'] as const) : (['fromLink', 'from'] as const);
    const seen = new Set([turn[this.near]]);
    for (const id of seen) {
      const link: Link = graph.getEdgeAttributes(id);
      if (id === turn[far] || graph.getNodeAttribute(link[end], 'boundary')) return true;
      if (id !== turn[this.near] && link.localOnly! & vehicleClass) continue;
      for (const next of this.turnsAt.get(id) ?? [])
        if (next !== turn && next.allow & vehicleClass) seen.add(next[far]);
    }
    return false;
  }
}

/** Takes each of `unshown` from the classes that have another way out of its approach, and another into its exit. */
export function dropUnlessNeeded(
  network: Network,
  movements: readonly Movement[],
  unshown: readonly Movement[],
  notices: Notices,
): void {
  const searches = (['toLink', 'fromLink'] as const).map((near) => new Search(network, movements, near));
  const bits = VEHICLE_CLASSES.map((name) => classMask(name)).filter((bit) => bit !== EMERGENCY);
  for (const turn of unshown) {
    const needed = bits.filter(
      (bit) => turn.allow & bit && !searches.every((search) => search.getsRound(turn, bit)),
    );
    turn.allow &= needed.reduce((mask, bit) => mask | bit | EMERGENCY, 0);
    notices.add(
      turn.allow === 0
        ? 'turns left out, as no lane has an arrow for them'
        : 'turns with no arrow kept, as a street would be cut off',
      `${turn.fromLink} to ${turn.toLink}`,
    );
  }
}

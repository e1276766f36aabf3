// Streets as a map draws them: centre lines that meet in points. `buildNetwork` makes a network of them.
import type { Point } from '../geometry.ts';
import type { ClassMask, DrivingSide, Lane, Link, RoadClass } from '../model.ts';
import type { Projection } from '../projection.ts';

export interface StreetNode {
  id: string;
  point: Point;
  signal?: boolean;
  allWayStop?: boolean;
  miniRoundabout?: boolean;
  /** The road goes on beyond the map. */
  boundary?: boolean;
}

/** One direction of a street. */
export interface Carriageway {
  lanes: Lane[];
  speedLimitMs: number;
  /** The sign at its end. */
  sign?: Link['sign'];
  localOnly?: Link['localOnly'];
  /** Its arrows show all the turns of the junction at its end. */
  arrowsBind?: boolean;
}

export interface Street {
  /** The forward link's id; the backward link's has a minus before it. */
  id: string;
  from: StreetNode;
  to: StreetNode;
  /** The centre line, from node to node. */
  shape: Point[];
  forward: Carriageway;
  /** Absent on a one-way street. */
  backward?: Carriageway;
  roadClass: RoadClass;
  name?: string;
  wayIds?: number[];
  ramp?: boolean;
  roundabout?: boolean;
  narrow?: boolean;
}

/** Link ids that these classes may not drive in a row; two of them make a plain turn ban. */
export interface TurnBan {
  links: string[];
  classes: ClassMask;
}

export interface StreetMap {
  streets: Street[];
  bans: TurnBan[];
  drivingSide: DrivingSide;
  projection?: Projection;
  turnOnRed?: boolean;
  /** At lights, a turn gives way to oncoming traffic round a bend too, so that the two can share a green. */
  yieldsRoundBends?: boolean;
  /** What holds where equal side streets meet with no sign. */
  amongEquals: 'priority' | 'priority-to-right' | 'all-way-stop';
}

/** A street driven in one direction. */
export interface Leg {
  id: string;
  street: Street;
  carriageway: Carriageway;
  from: StreetNode;
  to: StreetNode;
  shape: Point[];
}

export function legsOf(street: Street): Leg[] {
  const { id, from, to, shape, forward, backward } = street;
  const legs: Leg[] = [{ id, street, carriageway: forward, from, to, shape }];
  if (backward)
    legs.push({ id: `-${id}`, street, carriageway: backward, from: to, to: from, shape: shape.toReversed() });
  return legs;
}

export function groupBy<Key, Item>(items: Iterable<Item>, keysOf: (item: Item) => Key[]): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    for (const key of keysOf(item)) {
      const group = groups.get(key);
      if (group) group.push(item);
      else groups.set(key, [item]);
    }
  }
  return groups;
}

/** The streets that end at each node; a loop is listed twice. */
export function streetsByNode(streets: readonly Street[]): Map<StreetNode, Street[]> {
  return groupBy(streets, (street) => [street.from, street.to]);
}

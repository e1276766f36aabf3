// The ways through a junction that the map allows, where the junction may be several of its nodes.
import { endDirection, shapeLengthM, startDirection, turnAngleDeg } from '../geometry.ts';
import { ALL_CLASSES, type BannedPath, type ClassMask, type Link, linkAllow, type Turn } from '../model.ts';
import type { Movement } from './connect.ts';
import { groupBy, type Leg, type Street, type StreetNode, type TurnBan } from './street-map.ts';

const AHEAD_DEG = 50;
const HAIRPIN_DEG = 140;
/** In a shorter dead end, a vehicle that turns would meet its own tail in the junction. */
const SHORTEST_TO_TURN_IN_M = 25;
const MOST_INNER_LEGS = 8;

export class Passages {
  private readonly legsFrom = new Map<StreetNode, Leg[]>();
  private readonly bansByLast: Map<string, TurnBan[]>;
  private readonly inner: ReadonlySet<Street>;

  constructor(inner: ReadonlySet<Street>, bans: readonly TurnBan[]) {
    this.bansByLast = groupBy(bans, (ban) => [ban.links[ban.links.length - 1]]);
    this.inner = inner;
  }

  add(leg: Leg): void {
    if (!this.legsFrom.get(leg.from)?.push(leg)) this.legsFrom.set(leg.from, [leg]);
  }

  /** Every turn from the end of a leg. Drivers turn back only where their class has no other way. */
  movementsFrom(leg: Leg): Movement[] {
    const onward: Movement[] = [];
    const arriving = linkAllow(leg.carriageway);
    this.explore([leg], arriving, onward);
    const stranded = onward.reduce(
      (mask, { allow }) => mask & ~allow,
      onward.length > 0 ? arriving : ALL_CLASSES,
    );
    if (stranded === 0 || leg.to.boundary || shapeLengthM(leg.shape) < SHORTEST_TO_TURN_IN_M) return onward;
    for (const back of this.legsFrom.get(leg.to) ?? []) {
      if (this.inner.has(back.street) || !turnsBack(leg, back)) continue;
      const allow = stranded & ~this.bannedClasses([leg, back]);
      if (allow & arriving & linkAllow(back.carriageway)) addMovement(onward, leg, back, allow);
    }
    return onward;
  }

  /** The arrows that a driver meets inside the junction, going straight on from the end of a leg. */
  arrowsWithin(leg: Leg, depth = 0): Turn[] {
    const isAhead = (next: Leg): boolean =>
      this.inner.has(next.street) && Math.abs(bendDeg(leg, next)) < AHEAD_DEG;
    return (depth < MOST_INNER_LEGS ? (this.legsFrom.get(leg.to) ?? []) : [])
      .filter(isAhead)
      .flatMap((next) => [
        ...next.carriageway.lanes.flatMap(({ arrows }) => arrows ?? []),
        ...this.arrowsWithin(next, depth + 1),
      ]);
  }

  /** The sign at the end of the short pieces by which a leg's road runs on into the junction. */
  signWithin(leg: Leg, depth = 0): Link['sign'] {
    const [next, other] = (this.legsFrom.get(leg.to) ?? []).filter(({ street }) => street !== leg.street);
    if (!next || other || !this.inner.has(next.street) || depth === MOST_INNER_LEGS) return undefined;
    return next.carriageway.sign ?? this.signWithin(next, depth + 1);
  }

  private explore(path: Leg[], allow: ClassMask, reached: Movement[]): void {
    const last = path[path.length - 1];
    for (const next of this.legsFrom.get(last.to) ?? []) {
      if (turnsBack(last, next)) continue;
      path.push(next);
      const left = allow & linkAllow(next.carriageway) & ~this.bannedClasses(path);
      if (left !== 0 && !this.inner.has(next.street)) reach(reached, path[0], next, left);
      else if (left !== 0 && path.length <= MOST_INNER_LEGS && !revisits(path))
        this.explore(path, left, reached);
      path.pop();
    }
  }

  private bannedClasses(path: readonly Leg[]): ClassMask {
    const bans = this.bansByLast.get(path[path.length - 1].id);
    if (!bans) return 0;
    let classes = 0;
    for (const ban of bans) {
      const start = path.length - ban.links.length;
      if (start >= 0 && ban.links.every((id, i) => path[start + i].id === id)) classes |= ban.classes;
    }
    return classes;
  }
}

function reach(reached: Movement[], from: Leg, exit: Leg, allow: ClassMask): void {
  if (exit.street !== from.street || exit === from) addMovement(reached, from, exit, allow);
}

function addMovement(reached: Movement[], from: Leg, exit: Leg, allow: ClassMask): void {
  const known = reached.find((movement) => movement.toLink === exit.id);
  if (known) known.allow |= allow;
  else reached.push({ fromLink: from.id, toLink: exit.id, allow });
}

function revisits(path: readonly Leg[]): boolean {
  return path.findIndex((leg) => leg.to === path[path.length - 1].to) < path.length - 1;
}

function bendDeg(leg: Leg, next: Leg): number {
  return turnAngleDeg(endDirection(leg.shape), startDirection(next.shape));
}

/** Back along the same street, or round the tip of an island into its other carriageway. */
function turnsBack(leg: Leg, next: Leg): boolean {
  if (next.street === leg.street) return next !== leg;
  if (leg.street.backward || next.street.backward || leg.street.name !== next.street.name) return false;
  if (leg.street.roundabout || next.street.roundabout) return false;
  return Math.abs(bendDeg(leg, next)) > HAIRPIN_DEG;
}

/** The bans that span more than one junction, without the legs that junctions have swallowed. */
export function bansAcrossJunctions(bans: readonly TurnBan[], isLink: (id: string) => boolean): BannedPath[] {
  return bans
    .map(({ links, classes }) => ({ links: links.filter(isLink), classes }))
    .filter(({ links }) => links.length > 2);
}

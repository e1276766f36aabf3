// Who gives way to whom at a junction.
import { endDirection, turnAngleDeg } from '../geometry.ts';
import {
  type Conflict,
  type Connector,
  type Control,
  type DrivingSide,
  type Link,
  outwardTurn,
  ROAD_CLASSES,
} from '../model.ts';

const OPPOSING_FROM_DEG = 135;
/** The two halves of a road that bends at a junction are still taken to face each other, if they have lights. */
export const FACING_ROUND_BEND_DEG = 110;

/** Higher goes first. A ring beats all; a sign gives way to all. */
export function standingOf(link: Link): number {
  if (link.roundabout && !link.sign) return 100;
  if (link.sign) return link.sign === 'stop' ? -2 : -1;
  // Unclassified and residential streets are equals; a slip road ranks below any through road of note.
  const rank = link.roadClass === 'unclassified' ? 'residential' : link.roadClass;
  const standing = 2 * (ROAD_CLASSES.length - ROAD_CLASSES.indexOf(rank));
  return link.ramp ? Math.min(standing - 1, 9) : standing;
}

function headingGapDeg(a: Link, b: Link): number {
  return turnAngleDeg(endDirection(a.shape), endDirection(b.shape));
}

export function areOpposing(a: Link, b: Link, fromDeg: number = OPPOSING_FROM_DEG): boolean {
  return Math.abs(headingGapDeg(a, b)) >= fromDeg;
}

/** Among equals, the main road is the one that runs on across the junction, then the wider and faster. */
function mainRoad(equals: readonly Link[], connectors: readonly Connector[]): Link[] {
  const weight = (link: Link): number =>
    (connectors.some((c) => c.fromLink === link.id && c.turn === 'straight') ? 1000 : 0) +
    (equals.some((other) => areOpposing(link, other)) ? 500 : 0) +
    50 * link.lanes.length +
    link.speedLimitMs;
  const [first, ...others] = [...equals].sort((a, b) => weight(b) - weight(a));
  return [first, ...others.filter((other) => areOpposing(first, other)).slice(0, 1)];
}

function standings(
  control: Control,
  approaches: readonly Link[],
  connectors: readonly Connector[],
): Map<string, number> {
  const ranked = control === 'priority' || control === 'signal';
  const standing = new Map(approaches.map((link) => [link.id, ranked ? standingOf(link) : 0]));
  if (!ranked || approaches.length < 2) return standing;
  const top = Math.max(...standing.values());
  const equals = approaches.filter((link) => standing.get(link.id) === top);
  for (const link of mainRoad(equals, connectors)) standing.set(link.id, top + 0.5);
  return standing;
}

/** The rule of the road between any two of a junction's connectors, by their indices. */
export function rightOfWay(
  control: Control,
  approaches: readonly Link[],
  connectors: readonly Connector[],
  side: DrivingSide,
  opposingFromDeg?: number,
): (first: number, second: number) => Conflict['yields'] {
  if (control === 'zip' || control === 'all-way-stop') return () => 'none';
  const standing = standings(control, approaches, connectors);
  const linkOf = new Map(approaches.map((link) => [link.id, link]));
  const crossings = ({ turn }: Connector): number =>
    turn === 'u-turn' ? 2 : turn === outwardTurn(side) ? 1 : 0;

  /** Positive where `a` goes first. */
  function lead(a: Connector, b: Connector): number {
    const [linkA, linkB] = [linkOf.get(a.fromLink)!, linkOf.get(b.fromLink)!];
    if (linkA === linkB) return 0;
    const opposing = areOpposing(linkA, linkB, opposingFromDeg);
    const ranks = standing.get(linkA.id)! - standing.get(linkB.id)!;
    // Facing a green light, the turn across oncoming traffic waits, whichever road is the greater.
    const byTurn = opposing ? crossings(b) - crossings(a) : 0;
    const otherIsFromRight = headingGapDeg(linkA, linkB) > 0;
    if (control === 'roundabout') return -byTurn || (otherIsFromRight === (side === 'right') ? 1 : -1);
    const bySide = otherIsFromRight === (side === 'right') ? -1 : 1;
    return (control === 'signal' ? byTurn || ranks : ranks || byTurn) || bySide;
  }

  return (first, second) => {
    const sign = lead(connectors[first], connectors[second]);
    return sign === 0 ? 'none' : sign > 0 ? 'second' : 'first';
  };
}

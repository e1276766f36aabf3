import { endDirection, startDirection, turnAngleDeg } from '../geometry.ts';
import { type ClassMask, type DrivingSide, type Link, outwardTurn, type Turn } from '../model.ts';

/** A way on from the end of a link. */
export interface Exit {
  link: Link;
  allow: ClassMask;
  turn: Turn;
  /** How far it turns away from the kerb; negative toward it. */
  outwardDeg: number;
}

export const WIDEST_STRAIGHT_DEG = 50;
const NARROWEST_U_TURN_DEG = 155;

/** Where several exits run nearly straight on, the road's own continuation counts as the straight one. */
function deviationDeg(from: Link, exit: Exit): number {
  const continues = exit.link.roadClass === from.roadClass && Boolean(exit.link.ramp) === Boolean(from.ramp);
  return Math.abs(exit.outwardDeg) + (continues ? 0 : 20);
}

function straightExit(from: Link, exits: readonly Exit[]): Exit | undefined {
  const ring = from.roundabout ? exits.find((exit) => exit.link.roundabout) : undefined;
  const ahead = exits.filter((exit) => Math.abs(exit.outwardDeg) < WIDEST_STRAIGHT_DEG);
  return ring ?? ahead.sort((a, b) => deviationDeg(from, a) - deviationDeg(from, b))[0];
}

/** Names each exit's turn, and sorts them from the kerb outward. */
export function classifyExits(
  from: Link,
  targets: readonly Pick<Exit, 'link' | 'allow'>[],
  side: DrivingSide,
): Exit[] {
  const heading = endDirection(from.shape);
  const exits = targets.map(({ link, allow }): Exit => {
    const outwardDeg = turnAngleDeg(heading, startDirection(link.shape)) * (side === 'right' ? 1 : -1);
    const turnsBack = link.id === from.reverse || outwardDeg > NARROWEST_U_TURN_DEG || outwardDeg < -170;
    return { link, allow, turn: turnsBack ? 'u-turn' : 'straight', outwardDeg: turnsBack ? 180 : outwardDeg };
  });
  const straight = straightExit(from, exits);
  const outward = outwardTurn(side);
  for (const exit of exits) {
    if (exit === straight || exit.turn === 'u-turn') continue;
    exit.turn = exit.outwardDeg > (straight?.outwardDeg ?? 0) ? outward : side;
  }
  return exits.sort((a, b) => a.outwardDeg - b.outwardDeg);
}

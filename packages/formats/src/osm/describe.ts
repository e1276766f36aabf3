// What a piece of a way is like, from its tags and its surroundings.
import type { Notices } from '@cellway/base';
import type { Carriageway, DrivingSide, Point, Street } from '@cellway/network';
import type { Limits } from './countries.ts';
import type { Piece } from './road-graph.ts';
import { oneWayLaneCounts, twoWayLaneCounts } from './tags/lane-counts.ts';
import { carriagewayOf } from './tags/lanes.ts';
import type { Direction } from './tags/rules.ts';
import { speedLimitMs } from './tags/speeds.ts';

export type Description = Omit<Street, 'id' | 'from' | 'to' | 'shape' | 'wayIds'>;

/** A road is in town where residential streets lie in the same squares of this size. */
const TOWN_SQUARE_M = 300;

function squareOf(point: Point): number {
  return Math.floor(point[0] / TOWN_SQUARE_M) * 2 ** 18 + Math.floor(point[1] / TOWN_SQUARE_M);
}

interface Surroundings {
  side: DrivingSide;
  limits: Limits;
  town: Set<number>;
}

function describe(piece: Piece, { side, limits, town }: Surroundings, notices: Notices): Description {
  const { rules, traffic, roadClass, isOneWay, isReversed, nodes } = piece;
  const [{ tags }, { flow, buses }] = [rules, traffic];
  const ramp = tags.highway!.endsWith('_link');
  const isInTown =
    tags.lit === 'yes' || 2 * nodes.filter((node) => town.has(squareOf(node.point))).length >= nodes.length;
  const isMain = !ramp && (roadClass === 'motorway' || roadClass === 'trunk' || roadClass === 'primary');
  const isSigned = flow === 'forward' || flow === 'backward';
  const twoWay = isSigned ? undefined : twoWayLaneCounts(rules, buses, notices);
  const counts = isSigned ? oneWayLaneCounts(rules, flow, isMain ? 2 : 1, traffic) : twoWay!;
  const carriageway = (direction: Direction, guesses?: Notices): Carriageway =>
    carriagewayOf(
      rules,
      {
        direction,
        count: counts[direction],
        access: traffic[direction],
        buses: buses?.[direction],
        side,
        isSole: direction === flow,
      },
      () => speedLimitMs(rules, direction, { roadClass, ramp, isInTown, limits }, guesses),
      notices,
    );
  return {
    forward: carriageway(isReversed ? 'backward' : 'forward', notices),
    backward: isOneWay ? undefined : carriageway(isReversed ? 'forward' : 'backward'),
    roadClass,
    name: tags.name ?? tags.ref,
    ramp: ramp || undefined,
    roundabout: (tags.junction === 'roundabout' && isOneWay) || undefined,
    narrow: (twoWay?.narrow && !isOneWay) || undefined,
  };
}

export function describePieces(
  pieces: readonly Piece[],
  country: Omit<Surroundings, 'town'>,
  notices: Notices,
): Map<Piece, Description> {
  const town = new Set<number>();
  for (const { roadClass, nodes } of pieces) {
    if (roadClass === 'residential' || roadClass === 'living_street')
      for (const node of nodes) town.add(squareOf(node.point));
  }
  const surroundings = { ...country, town };
  return new Map(pieces.map((piece) => [piece, describe(piece, surroundings, notices)]));
}

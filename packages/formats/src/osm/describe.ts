// What a piece of a way is like, from its tags and its surroundings.
import type { Notices } from '@cellway/base';
import type { Carriageway, DrivingSide, Point, Street } from '@cellway/network';
import { allowedClasses } from './access-tags.ts';
import type { Limits } from './countries.ts';
import { type Direction, lanesOf, oneWayLaneCount, twoWayLaneCounts } from './lane-tags.ts';
import type { Piece } from './road-graph.ts';
import { speedLimitMs } from './speed-tags.ts';

export type Description = Omit<Street, 'id' | 'from' | 'to' | 'shape' | 'wayIds'>;

/** A road is in town where residential streets lie in the same squares of this size. */
const TOWN_SQUARE_M = 300;

function squareOf(point: Point): number {
  return Math.floor(point[0] / TOWN_SQUARE_M) * 2 ** 18 + Math.floor(point[1] / TOWN_SQUARE_M);
}

export function describePieces(
  pieces: readonly Piece[],
  { side, limits }: { side: DrivingSide; limits: Limits },
  notices: Notices,
): Map<Piece, Description> {
  const town = new Set<number>();
  for (const { roadClass, nodes } of pieces) {
    if (roadClass === 'residential' || roadClass === 'living_street')
      for (const node of nodes) town.add(squareOf(node.point));
  }

  function describe({ way, roadClass, isOneWay, isReversed, nodes }: Piece): Description {
    const { tags } = way;
    const ramp = tags.highway!.endsWith('_link');
    const isInTown =
      tags.lit === 'yes' || 2 * nodes.filter((node) => town.has(squareOf(node.point))).length >= nodes.length;
    const counts = isOneWay ? undefined : twoWayLaneCounts(way, notices);
    const allow = allowedClasses(tags);
    const carriageway = (direction: Direction): Carriageway => ({
      lanes: lanesOf(
        way,
        {
          count: counts?.[direction] ?? oneWayLaneCount(way, roadClass, ramp),
          allow,
          side,
          direction: counts && direction,
        },
        notices,
      ),
      speedLimitMs: speedLimitMs(tags, direction, { roadClass, ramp, isInTown, limits }, notices),
      sign: undefined,
    });
    return {
      forward: carriageway(isReversed ? 'backward' : 'forward'),
      backward: isOneWay ? undefined : carriageway('backward'),
      roadClass,
      name: tags.name ?? tags.ref,
      ramp: ramp || undefined,
      roundabout: (tags.junction === 'roundabout' && isOneWay) || undefined,
      narrow: counts?.narrow || undefined,
    };
  }

  return new Map(pieces.map((piece) => [piece, describe(piece)]));
}

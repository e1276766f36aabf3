// Where a UTDF file's links lie: beside the line from node to node, and short of each junction.
import { clamp, round } from '@cellway/base';
import {
  direction,
  distanceM,
  groupBy,
  LANE_WIDTH_M,
  offsetShape,
  type Point,
  pointAlong,
  shapeLengthM,
  sliceShape,
  turnAngleDeg,
} from '@cellway/network';
import type { Approach } from './approaches.ts';
import { NODE, type Tables } from './tables.ts';
import { linkId, unitsOf } from './terms.ts';

const CURVE_PIECES = 8;
/** From where two kerbs would meet to the stop line: the corner, and a crosswalk. */
const CORNER_M = 5;
const AT_BEND_M = 1.5;
const LONGEST_SETBACK_M = 30;
/** Of a link that is too short for both its junctions, this much stays. */
const KEPT_SHARE = 0.4;
const SHORTEST_LINK_M = 1.5;
const SIGHT_M = 15;
const RUNS_ON_DEG = 145;

/** Both directions between two nodes, seen along one of them. */
interface Road {
  approach: Approach;
  centre: Point[];
  /** From the centre line to the middle of the approach's lanes, and to its kerb. */
  rightM: number;
  kerbM: number;
}

export class Drawing {
  private readonly unitM: number;
  private readonly origin: Point;
  private readonly roads = new Map<string, Road>();
  private readonly atNode: Map<string, Road[]>;

  constructor(
    private readonly tables: Tables,
    approaches: readonly Approach[],
  ) {
    this.unitM = unitsOf(tables).lengthM;
    const [first] = tables.Nodes.cards.values();
    this.origin = [first.required(NODE, 'X'), first.required(NODE, 'Y')];
    const byId = new Map(approaches.map((approach) => [approach.id, approach]));
    for (const approach of approaches) {
      const back = byId.get(linkId(approach.node, approach.fromNode));
      const widthM = approach.baysM.length * LANE_WIDTH_M;
      const kerbM = back
        ? Math.max(this.medianM(approach), this.medianM(back)) / 2 + widthM - leftBaysM(approach)
        : widthM / 2;
      this.roads.set(approach.id, {
        approach,
        centre: this.centreOf(approach),
        rightM: kerbM - widthM / 2,
        kerbM,
      });
    }
    this.atNode = groupBy(this.roads.values(), ({ approach }) => [approach.fromNode, approach.node]);
  }

  placeOf(node: string): Point {
    const card = this.tables.Nodes.of(node);
    return this.metres(card.required(NODE, 'X'), card.required(NODE, 'Y'));
  }

  /** From junction edge to stop line. The file's distance runs from centre to centre, and need not match the drawing. */
  linkOf({ id, fromNode, node, heading }: Approach): { shape: Point[]; lengthM: number } {
    const road = this.roads.get(id)!;
    const drawnM = shapeLengthM(road.centre);
    const wholeM = (this.tables.Links.of(node).number('Distance', heading, 0) ?? 0) * this.unitM || drawnM;
    const [startM, endM] = [this.setbackM(road, fromNode), this.setbackM(road, node)];
    const squeeze = (lengthM: number): number =>
      Math.min(1, ((1 - KEPT_SHARE) * lengthM) / (startM + endM || 1));
    const open = sliceShape(road.centre, startM * squeeze(drawnM), drawnM - endM * squeeze(drawnM));
    return {
      shape: offsetShape(open, -road.rightM).map(([x, y]) => [round(x, 2), round(y, 2)]),
      lengthM: Math.max(round(wholeM - (startM + endM) * squeeze(wholeM), 2), SHORTEST_LINK_M),
    };
  }

  private metres(x: number, y: number): Point {
    return [round((x - this.origin[0]) * this.unitM, 2), round((y - this.origin[1]) * this.unitM, 2)];
  }

  /** The bays for turning left lie in it. */
  private medianM(approach: Approach): number {
    const given = this.tables.Links.of(approach.node).number('Median', approach.heading) ?? 0;
    return Math.max(given * this.unitM, leftBaysM(approach));
  }

  /** The control point of the curve at the end by which a link arrives. */
  private controlPoint(fromNode: string, node: string): Point | undefined {
    const card = this.tables.Links.of(node);
    const heading = card.columns('Up ID').find((column) => card.node('Up ID', column) === fromNode);
    const [x, y] = ['Curve Pt X', 'Curve Pt Y'].map((record) => card.number(record, heading ?? ''));
    return x === undefined || y === undefined ? undefined : this.metres(x, y);
  }

  private centreOf({ fromNode, node, heading }: Approach): Point[] {
    const [start, end] = [this.placeOf(fromNode), this.placeOf(node)];
    if (distanceM(start, end) === 0)
      throw this.tables.Links.of(node).error(
        'Up ID',
        heading,
        `is ${fromNode}, which lies on node ${node}; move one of them`,
      );
    const [early, late] = [this.controlPoint(node, fromNode), this.controlPoint(fromNode, node)];
    if (!early && !late) return [start, end];
    const points = [start, early ?? late!, late ?? early!, end];
    return Array.from({ length: CURVE_PIECES + 1 }, (_, i) => {
      const [t, s] = [i / CURVE_PIECES, 1 - i / CURVE_PIECES];
      const weights = [s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t];
      return [0, 1].map((axis) =>
        points.reduce((sum, point, k) => sum + weights[k] * point[axis], 0),
      ) as Point;
    });
  }

  /** To where its kerb meets those of the other roads. Both directions of a road stop at one place. */
  private setbackM(road: Road, node: string): number {
    const otherEnd = ({ approach }: Road): string =>
      approach.node === node ? approach.fromNode : approach.node;
    const arms = groupBy(this.atNode.get(node)!, (one) => [otherEnd(one)]);
    if (arms.size === 1) return 0;
    const kerbM = (arm: Road[]): number => Math.max(...arm.map((one) => one.kerbM));
    const own = arms.get(otherEnd(road))!;
    const setbacksM = [...arms.values()]
      .filter((arm) => arm !== own)
      .map((arm) => {
        const angleDeg = Math.abs(turnAngleDeg(headingAway(own[0], node), headingAway(arm[0], node)));
        if (angleDeg > RUNS_ON_DEG)
          return (
            AT_BEND_M +
            Math.abs(kerbM(own) - kerbM(arm)) +
            (arms.size > 2 ? 0 : kerbM(own) * (1 - angleDeg / 180) * 2)
          );
        const angle = (angleDeg * Math.PI) / 180;
        const meetM = (kerbM(arm) + kerbM(own) * Math.cos(angle)) / Math.max(Math.sin(angle), 0.05);
        return Math.max(meetM, 0) + (arms.size > 2 ? CORNER_M : AT_BEND_M);
      });
    return round(clamp(Math.max(...setbacksM), AT_BEND_M, LONGEST_SETBACK_M), 2);
  }
}

function leftBaysM({ baysM }: Approach): number {
  return Math.max(baysM.indexOf(undefined), 0) * LANE_WIDTH_M;
}

function headingAway({ approach, centre }: Road, node: string): Point {
  const shape = approach.fromNode === node ? centre : centre.toReversed();
  return direction(shape[0], pointAlong(shape, SIGHT_M));
}

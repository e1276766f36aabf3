import { KMH_PER_MS, Notices, round } from '@cellway/base';
import type { Point } from '../geometry.ts';
import { ALL_CLASSES, type Link, type Network, type RoadClass } from '../model.ts';
import { buildNetwork } from './build-network.ts';
import type { Carriageway, Street, StreetNode } from './street-map.ts';

export interface Road {
  roadClass: RoadClass;
  /** In each direction. */
  lanes: number;
  speedKmh: number;
  name?: string;
  oneWay?: boolean;
  ramp?: boolean;
  roundabout?: boolean;
  /** At the end that it is drawn toward. */
  sign?: Link['sign'];
}

const BEND_PIECES = 4;

/** A street map drawn by code. A street from `a` to `b` gives the link `a-b`, and `-a-b` the other way. */
export class Sketch {
  readonly streets: Street[] = [];
  private readonly nodes = new Map<string, { node: StreetNode; plain: Point }>();

  /** `warp` bends the whole drawing. */
  constructor(private readonly warp?: (point: Point) => Point) {}

  node(id: string, plain: Point, traits: Partial<StreetNode> = {}): string {
    if (!this.nodes.has(id))
      this.nodes.set(id, { node: { id, point: this.warp?.(plain) ?? plain, ...traits }, plain });
    return id;
  }

  street(
    fromId: string,
    toId: string,
    { lanes, speedKmh, oneWay, sign, ...traits }: Road,
    via: Point[] = [],
  ): string {
    const [from, to] = [this.nodes.get(fromId)!, this.nodes.get(toId)!];
    const side = (): Carriageway => ({
      lanes: Array.from({ length: lanes }, () => ({ allow: ALL_CLASSES })),
      speedLimitMs: round(speedKmh / KMH_PER_MS, 2),
    });
    const shape = this.bent([from.plain, ...via, to.plain]);
    const id = `${fromId}-${toId}`;
    this.streets.push({
      id,
      from: from.node,
      to: to.node,
      shape,
      forward: { ...side(), sign },
      backward: oneWay ? undefined : side(),
      ...traits,
    });
    return id;
  }

  /** A street between each node and the next. */
  chain(nodes: readonly string[], road: Road): string[] {
    return nodes.slice(1).map((to, i) => this.street(nodes[i], to, road));
  }

  build(): Network {
    return buildNetwork(
      { streets: this.streets, bans: [], drivingSide: 'right', amongEquals: 'priority-to-right' },
      new Notices(),
    );
  }

  private bent(points: Point[]): Point[] {
    if (!this.warp) return points;
    const [[x, y], [toX, toY]] = points;
    const between = (_: unknown, i: number): Point => [
      x + ((toX - x) * i) / BEND_PIECES,
      y + ((toY - y) * i) / BEND_PIECES,
    ];
    return (points.length > 2 ? points : Array.from({ length: BEND_PIECES + 1 }, between)).map(this.warp);
  }
}

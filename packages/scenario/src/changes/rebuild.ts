// Changes that are built: they alter links and junctions, in a copy of the network.
import { round } from '@cellway/base';
import {
  type ClassMask,
  connectJunction,
  type Connector,
  type Control,
  controlJunction,
  copyNetwork,
  findConflicts,
  type Junction,
  type Lane,
  LANE_WIDTH_M,
  type Link,
  movementsOf,
  type Network,
  offsetShape,
  inheritControl,
  turnKey,
  yieldsByTurns,
} from '@cellway/network';
import type { Undo } from './change.ts';
import { spareConnectors } from './spares.ts';

export class Rebuilding {
  readonly network: Network;
  private readonly unconnected = new Set<string>();

  /** Notes in `originals` what it alters. */
  constructor(
    network: Network,
    private readonly originals: Pick<Undo, 'links' | 'junctions'>,
  ) {
    this.network = copyNetwork(network);
  }

  /** Reserved lanes at the kerb stay while there is room for them; painted arrows go. */
  setLaneCount(link: Link, count: number): void {
    const added = count - link.lanes.length;
    if (added === 0) return;
    const isOrdinary = (lane: Lane): boolean => lane.allow === link.lanes.at(-1)!.allow;
    const reserved = link.lanes.slice(0, Math.min(link.lanes.findIndex(isOrdinary), count - 1));
    const ordinary = Array.from({ length: count - reserved.length }, () => link.lanes.at(-1)!);
    const kerbwardM = link.reverse === undefined ? 0 : (added * LANE_WIDTH_M) / 2;
    this.alter(link, {
      lanes: [...reserved, ...ordinary].map((lane) => ({ ...lane, arrows: undefined })),
      shape: offsetShape(link.shape, this.network.drivingSide === 'right' ? -kerbwardM : kerbwardM),
    });
    this.unconnected.add(link.from).add(link.to);
  }

  reserveLane(link: Link, lane: number, classes: ClassMask): void {
    this.alter(link, { lanes: link.lanes.with(lane, { ...link.lanes[lane], allow: classes }) });
    this.unconnected.add(link.from).add(link.to);
  }

  /** A measured free speed keeps its ratio to the limit. */
  setSpeedLimit(link: Link, speedLimitMs: number): void {
    const { graph } = this.network;
    const roadMs = ({ fromLink, toLink }: Connector): number =>
      Math.min(...[fromLink, toLink].map((id) => graph.getEdgeAttribute(id, 'speedLimitMs')));
    const junctions = [...new Set([link.from, link.to])].map((id) => this.junction(id));
    const followsRoad = new Set(
      junctions.flatMap(({ connectors }) => connectors.filter((c) => c.speedLimitMs >= roadMs(c))),
    );
    this.alter(link, {
      speedLimitMs,
      freeSpeedMs: link.freeSpeedMs && round((link.freeSpeedMs * speedLimitMs) / link.speedLimitMs, 6),
      lanes: link.lanes.map((lane) => ({ ...lane, speedLimitMs: undefined })),
    });
    for (const junction of junctions) {
      junction.connectors = junction.connectors.map((c) => {
        if (c.fromLink !== link.id && c.toLink !== link.id) return c;
        return { ...c, speedLimitMs: Math.min(roadMs(c), followsRoad.has(c) ? Infinity : c.speedLimitMs) };
      });
    }
  }

  setControl(junctionId: string, control: Control): void {
    const junction = this.junction(junctionId);
    const bare = { stop: undefined, signal: undefined, group: undefined, waitAtM: undefined };
    junction.control = control;
    // In this order a plan's groups do not depend on how the lanes were laid.
    junction.connectors = junction.connectors
      .map((connector) => ({ ...connector, ...bare }))
      .sort((a, b) => Number(turnKey(a) > turnKey(b)) - Number(turnKey(a) < turnKey(b)));
    controlJunction(this.network, junctionId);
  }

  /** Gives each turn that needs one of these lanes a way by the nearest other, for the time that they are closed. */
  bypassLanes(link: Link, closed: readonly number[]): void {
    for (const id of new Set([link.from, link.to])) {
      const spares = spareConnectors(this.network, this.network.graph.getNodeAttributes(id), link, closed);
      if (spares.length === 0) continue;
      const junction = this.junction(id);
      const yieldsOf = yieldsByTurns(junction);
      const connectors = [...junction.connectors, ...spares];
      const added = findConflicts(
        connectors,
        (first, second) =>
          yieldsOf.get(`${turnKey(connectors[first])}\n${turnKey(connectors[second])}`) ?? 'none',
      ).filter(({ second }) => second >= junction.connectors.length);
      Object.assign(junction, { connectors, conflicts: [...junction.conflicts, ...added] });
    }
  }

  /** Lays the connectors again wherever lanes have changed. */
  reconnect(): void {
    for (const id of this.unconnected) {
      const junction = this.junction(id);
      const before = { ...junction };
      connectJunction(this.network, id, movementsOf(before));
      inheritControl(junction, before);
    }
    this.unconnected.clear();
  }

  private alter(link: Link, values: Partial<Link>): void {
    if (!Object.hasOwn(this.originals.links, link.id)) this.originals.links[link.id] = { ...link };
    Object.assign(link, values);
  }

  private junction(id: string): Junction {
    const junction = this.network.graph.getNodeAttributes(id);
    if (!Object.hasOwn(this.originals.junctions, id)) this.originals.junctions[id] = { ...junction };
    return junction;
  }
}

// Where a network's lanes and lights lie, as far as sensors need to know.
import { type CompiledNetwork, groupIndices } from '@cellway/network';
import { type Crossing, crossingAt } from './compose.ts';

export const SENSOR_RANGE_M = 200;
/** A mesh of short streets would otherwise give a lane hundreds of stretches to watch. */
const MOST_STRETCHES = 24;

/** A lane or connector on the way to a stop line. */
export interface Stretch {
  segment: number;
  /** From its end to the line. */
  offsetM: number;
  /** The stretch that it leads to, or -1. */
  parent: number;
  /** For a lane: the connector by which it leads there, or -1. */
  via: number;
}

type Groups = ReturnType<typeof groupIndices>;

function membersOf({ first, items }: Groups, owner: number): number[] {
  return [...items.subarray(first[owner], first[owner + 1])];
}

const layouts = new WeakMap<CompiledNetwork, Layout>();

export class Layout {
  readonly laneCount: number;
  /** Per connector. */
  readonly fromLane: Int32Array;
  readonly toLane: Int32Array;
  /** Per lane: the connectors that leave it. */
  readonly leaving: Groups;
  private readonly joining: Groups;
  private readonly laneLengthM: Float64Array;
  private readonly bySignal = new Map<string, number[]>();
  private readonly foes = new Map<number, number[]>();
  private readonly approaches = new Map<number, Stretch[]>();

  static of(compiled: CompiledNetwork): Layout {
    if (!layouts.has(compiled)) layouts.set(compiled, new Layout(compiled));
    return layouts.get(compiled)!;
  }

  private constructor(readonly compiled: CompiledNetwork) {
    const { connectors, firstLane, linkIndex, links } = compiled;
    this.laneCount = firstLane[links.length];
    this.fromLane = Int32Array.from(connectors, (c) => firstLane[linkIndex.get(c.fromLink)!] + c.fromLane);
    this.toLane = Int32Array.from(connectors, (c) => firstLane[linkIndex.get(c.toLink)!] + c.toLane);
    this.leaving = groupIndices(this.fromLane, this.laneCount);
    this.joining = groupIndices(this.toLane, this.laneCount);
    this.laneLengthM = new Float64Array(this.laneCount);
    links.forEach(({ lengthM }, link) =>
      this.laneLengthM.fill(lengthM, firstLane[link], firstLane[link + 1]),
    );
    connectors.forEach(({ signal }, c) => {
      if (signal !== undefined && !this.bySignal.get(signal)?.push(c)) this.bySignal.set(signal, [c]);
    });
    this.findFoes();
  }

  connectorsOf(signal: string): readonly number[] {
    return this.bySignal.get(signal) ?? [];
  }

  crossingOf(signal: string): Crossing {
    const { connectors, network } = this.compiled;
    const links = this.connectorsOf(signal).map((connector) => connectors[connector].fromLink);
    const junctions = new Set(links.map((link) => network.graph.getTargetAttributes(link)));
    return crossingAt([...junctions], signal);
  }

  /** The connectors that cross or merge with one that has a light. */
  foesOf(connector: number): readonly number[] {
    return this.foes.get(connector) ?? [];
  }

  connectorsFrom(lane: number): number[] {
    return membersOf(this.leaving, lane);
  }

  lengthM(segment: number): number {
    const { laneCount, laneLengthM, compiled } = this;
    return segment < laneCount ? laneLengthM[segment] : compiled.connectors[segment - laneCount].lengthM;
  }

  /** The lane and what leads to it within range, up to the lights before; nearest first. */
  approachTo(lane: number): Stretch[] {
    if (!this.approaches.has(lane)) this.approaches.set(lane, this.traceBack(lane));
    return this.approaches.get(lane)!;
  }

  private traceBack(lane: number): Stretch[] {
    const stretches: Stretch[] = [];
    const open: Stretch[] = [{ segment: lane, offsetM: 0, parent: -1, via: -1 }];
    while (open.length > 0 && stretches.length < MOST_STRETCHES) {
      const nearest = open.sort((a, b) => a.offsetM - b.offsetM).shift()!;
      if (stretches.some(({ segment }) => segment === nearest.segment)) continue;
      const parent = stretches.push(nearest) - 1;
      const offsetM = nearest.offsetM + this.lengthM(nearest.segment);
      if (offsetM >= SENSOR_RANGE_M) continue;
      const via = Math.max(nearest.segment - this.laneCount, -1);
      for (const segment of this.before(nearest.segment)) open.push({ segment, offsetM, parent, via });
    }
    return stretches;
  }

  private before(segment: number): number[] {
    const { laneCount, compiled } = this;
    if (segment >= laneCount) {
      const connector = segment - laneCount;
      return compiled.connectors[connector].signal === undefined ? [this.fromLane[connector]] : [];
    }
    return membersOf(this.joining, segment)
      .filter((connector) => compiled.connectors[connector].turn !== 'u-turn')
      .map((connector) => laneCount + connector);
  }

  private findFoes(): void {
    const { junctions, junctionConnectors, firstJunctionConnector } = this.compiled;
    const add = (own: number, foe: number): unknown =>
      this.foes.get(own)?.push(foe) ?? this.foes.set(own, [foe]);
    junctions.forEach(({ connectors, conflicts }, j) => {
      const numberOf = (local: number): number => junctionConnectors[firstJunctionConnector[j] + local];
      for (const { first, second } of conflicts) {
        if (connectors[first].signal === undefined || connectors[second].signal === undefined) continue;
        add(numberOf(first), numberOf(second));
        add(numberOf(second), numberOf(first));
      }
    });
  }
}

import { Gravity, type Journey } from '@cellway/demand';
import {
  buildTurnGraph,
  classMask,
  type CompiledNetwork,
  compileNetwork,
  freeLinkTimesS,
  freeTurnTimesS,
  groupIndices,
  type Metric,
  movementTimesS,
  type Network,
  Router,
  type TurnGraph,
} from '@cellway/network';
import { DEFAULT_MODEL, type Model, type Physics, physicsOf } from '../model.ts';
import { linkNumber, Way } from '../routes/journeys.ts';
import { Hold, Jct, Seg } from '../state/records.ts';
import { layRamps } from './ramps.ts';
import { layRings, type Rings } from './rings.ts';
import { laySegments } from './segments.ts';
import { layTurns, type TurnTables } from './turns.ts';

/** A junction has a hold for each of the shortest vehicles that fit on its connectors; beyond that it refuses. */
const SHORTEST_VEHICLE_M = 6;
/** Under bounded braking, vehicles before the line have holds too. */
const APPROACHING_HOLDS = 2;

/** The tables that no run changes. */
export interface RoadTables extends TurnTables, Rings {
  laneCount: number;
  firstLane: Int32Array;
  firstConnector: Int32Array;
  movementTo: Int32Array;
  /** Per lane, the connectors that lead onto it. */
  firstFeeder: Int32Array;
  feeders: Int32Array;
  ramps: Int32Array;
}

/** A network on a lattice. It never changes, so any number of runs can share it. */
export class Roads {
  readonly compiled: CompiledNetwork;
  readonly physics: Physics;
  readonly tables: RoadTables;
  /** Each run starts from a copy. */
  readonly emptySegments: Int32Array;
  /** Per junction, the offset of its record; then their whole size. */
  readonly junctionRecords: Int32Array;
  private lazy: {
    turnGraph?: TurnGraph;
    router?: Router;
    gravity?: Gravity;
    movementToId?: string[];
    freeMetric?: Metric;
  } = {};

  constructor(
    network: Network,
    readonly model: Model = DEFAULT_MODEL,
  ) {
    this.physics = physicsOf(model);
    const compiled = (this.compiled = compileNetwork(network));
    const segments = (this.emptySegments = laySegments(compiled, this.physics));
    const { firstLane, firstConnector, movementTo } = compiled;
    const laneCount = firstLane[compiled.links.length];
    const connectors = new Int32Array(compiled.connectors.length).map((_, c) => (laneCount + c) << Seg.Shift);
    const feeding = groupIndices(
      connectors.map((s) => segments[s + Seg.Onto] >> Seg.Shift),
      laneCount,
    );
    const feeders = feeding.items.map((c) => connectors[c]);
    const feedersOf = (lane: number): Int32Array =>
      feeders.subarray(feeding.first[lane >> Seg.Shift], feeding.first[(lane >> Seg.Shift) + 1]);
    const turnTables = layTurns(compiled, segments, this.physics);
    this.tables = {
      ...turnTables,
      ...layRings(compiled, segments, turnTables.turns),
      laneCount,
      firstLane,
      firstConnector,
      movementTo,
      firstFeeder: feeding.first,
      feeders,
      ramps: this.physics.brakes ? layRamps(compiled, segments, this.physics, feedersOf) : new Int32Array(0),
    };
    this.junctionRecords = this.placeJunctions(connectors);
  }

  get turnGraph(): TurnGraph {
    return (this.lazy.turnGraph ??= buildTurnGraph(this.compiled));
  }

  /** The id of the link that each movement leads to, side by side in memory. */
  get movementToId(): readonly string[] {
    const { links, movementTo } = this.compiled;
    return (this.lazy.movementToId ??= Array.from(movementTo, (link) => links[link].id));
  }

  get router(): Router {
    return (this.lazy.router ??= new Router(this.compiled, this.turnGraph));
  }

  get gravity(): Gravity {
    return (this.lazy.gravity ??= new Gravity(this.compiled, this.turnGraph));
  }

  /** A car's quickest way on empty roads: its first link, and its movements. `user` names who asks, in messages. */
  freeWay(journey: Journey, user: string): { first: number; movements: Int32Array } | undefined {
    const { compiled } = this;
    this.lazy.freeMetric ??= this.router.createMetric(
      movementTimesS(compiled, freeLinkTimesS(compiled), freeTurnTimesS(compiled)),
      classMask('car'),
    );
    const way = new Way();
    if (!way.find(this, this.lazy.freeMetric, journey, user)) return undefined;
    return { first: linkNumber(compiled, journey.from, user), movements: way.movements.slice(0, way.count) };
  }

  /** Sizes the junctions' records, and points the segments at them. */
  private placeJunctions(connectors: Int32Array): Int32Array {
    const segments = this.emptySegments;
    const longestM = new Float64Array(this.tables.laneCount);
    connectors.forEach((s, c) => {
      const lane = segments[s + Seg.From] >> Seg.Shift;
      longestM[lane] = Math.max(longestM[lane], this.compiled.connectors[c].lengthM);
    });
    const records = new Int32Array(this.compiled.junctions.length + 1);
    longestM.forEach((lengthM, lane) => {
      const holds =
        (this.physics.brakes ? 2 + APPROACHING_HOLDS : 2) + Math.floor(lengthM / SHORTEST_VEHICLE_M);
      records[segments[(lane << Seg.Shift) + Seg.Junction] + 1] += holds * Hold.Size;
    });
    for (let j = 1; j < records.length; j++) records[j] += records[j - 1] + Jct.Size;
    for (let s = 0; s < segments.length; s += Seg.Size)
      segments[s + Seg.Junction] = records[segments[s + Seg.Junction]];
    return records;
  }
}

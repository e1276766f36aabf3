// The state of a fit from round to round: route flows, capacities, timings and repairs.
import type { Trip } from '@cellway/demand';
import { Roads } from '@cellway/engine';
import { clamp, type Notices, portableExp, SECONDS_PER_HOUR } from '@cellway/base';
import {
  type CompiledNetwork,
  compileNetwork,
  freeLinkTimesS,
  freeTurnTimesS,
  movementTimesS,
} from '@cellway/network';
import { applyChanges, type Scenario } from '@cellway/scenario';
import { sumOf, weightedMean } from '../counts/series.ts';
import { geh } from '../statistics/measures.ts';
import type { Loop } from '../survey/survey.ts';
import { flowOn } from './balance.ts';
import { BlockFit, type CountedRoutes } from './block-fit.ts';
import { type Prior, priorOf } from './candidates.ts';
import { Capacities, type LaneGroup, loadOf } from './capacity.ts';
import { scheduleTrips, SLICE_S, type Span } from './departures.ts';
import { correctFills, FIRST_FILL, firstFills } from './fills.ts';
import type { Traffic } from './queues.ts';
import { changesOf, narrowest, type Repair, stretchAround } from './repairs.ts';
import { type Passage, Routes } from './routes.ts';
import { retimeGuessed } from './timings.ts';

/** A loop that misses more of its routed flow than this is held up by a queue, which more trips would only lengthen. */
const AIM = { least: 0.85, most: 1.1 };
const SETTLINGS = { first: 5, later: 3, repairing: 6 };
/** A count that the roads miss by this GEH needs a repair. */
const SHORT_GEH = 2.5;
const MOST_ADDED_LANES = 2;
/** Green follows a full lane's price by this power. */
const PRICE_PRESSURE = 0.08;
const WARM_UP = { leastS: 600, mostS: 1800, meanTrips: 3.5 };

export interface DemandFitOptions extends Span {
  loops: readonly Loop[];
  seed: number;
  repair: boolean;
  notices: Notices;
}

function blocksOf({ fromS, toS }: Span): Span[] {
  const count = Math.max(Math.round((toS - fromS) / SECONDS_PER_HOUR), 1);
  const edgeS = (i: number): number => (i === count ? toS : fromS + i * SECONDS_PER_HOUR);
  return Array.from({ length: count }, (_, i) => ({ fromS: edgeS(i), toS: edgeS(i + 1) }));
}

export class DemandFit {
  /** Per loop. */
  readonly counted: CountedRoutes[];
  readonly startS: number;
  repairs: Repair[] = [];
  private compiled: CompiledNetwork;
  private capacities: Capacities;
  private groups: LaneGroup[] = [];
  private readonly prior: Prior;
  private readonly routes: Routes;
  private readonly passages: Passage[][];
  private readonly blocks: BlockFit[];
  /** Per link. */
  private readonly fills: Float64Array;
  private readonly aims: number[];
  private readonly freeS: Float64Array;
  private movementS: Float64Array;

  /** The given scenario with the timings and repairs so far. */
  private streets: Scenario;

  constructor(
    private readonly given: Scenario,
    private readonly options: DemandFitOptions,
  ) {
    const { loops, fromS, toS, seed, notices } = options;
    const streets = (this.streets = given);
    const roads = new Roads(streets.network, streets.model);
    const compiled = (this.compiled = roads.compiled);
    this.prior = priorOf(streets, roads, { loops, startS: fromS - WARM_UP.mostS, endS: toS, seed, notices });
    const routes = (this.routes = new Routes(compiled, this.prior.candidates));
    this.passages = loops.map((loop) => routes.passages(loop));
    this.counted = loops.map((loop, i) => ({
      loop,
      routes: Int32Array.from(this.passages[i], ({ route }) => route),
    }));
    for (const { loop } of this.counted.filter((one) => one.routes.length === 0))
      notices.add('detectors that lie on no route, so that their counts cannot be met', loop.id);
    this.blocks = blocksOf(options).map(
      (span) => new BlockFit(span, routes, this.counted, this.prior.isGiven),
    );
    this.capacities = new Capacities(compiled, streets.model.id);
    this.fills = firstFills(compiled, streets.signals);
    this.aims = loops.map(() => 1);
    this.movementS = this.freeS = movementTimesS(
      compiled,
      freeLinkTimesS(compiled),
      freeTurnTimesS(compiled),
    );
    this.startS = Math.max(fromS - this.warmUpS(), 0);
    this.settle(SETTLINGS.first);
    for (let i = 0; i < SETTLINGS.repairing && this.repair(); i++) this.settle(2);
  }

  /** The hourly flow that the routes send past a place, whether or not it gets there. */
  routedPerH(place: Parameters<Routes['passages']>[0]): number {
    const routes = Int32Array.from(this.routes.passages(place), ({ route }) => route);
    return this.meanOverBlocks((block) => flowOn(routes, block.flows));
  }

  scenario(): Scenario {
    const { routes, blocks, passages, movementS, startS } = this;
    const { loops, seed, toS } = this.options;
    const fitted = scheduleTrips({
      routes,
      blocks,
      loops,
      passages,
      movementS,
      startS,
      seed,
    });
    return this.withTrips(fitted, startS, toS - startS);
  }

  /** The busiest block's flows, held steady for a while: a cheap way to see where queues begin. */
  probe(durationS: number): Scenario {
    const { routes, movementS, busiest } = this;
    const startS = busiest.fromS;
    const blocks = [{ fromS: startS, toS: startS + durationS, flows: busiest.flows }];
    const trips = scheduleTrips({
      routes,
      blocks,
      loops: [],
      passages: [],
      movementS,
      startS,
      seed: this.options.seed,
    });
    return this.withTrips(trips, startS, durationS);
  }

  learnFromProbe(traffic: Traffic): void {
    this.learnCapacities(traffic, [this.busiest]);
    this.refit(true);
  }

  /** Learns from a run of the last scenario, and fits again. */
  learnFromRun(traffic: Traffic, simulatedPerH: readonly number[], mayRepair: boolean): void {
    const { passed, delayS } = traffic.movements;
    this.movementS = this.freeS.map(
      (freeS, m) => freeS + Math.min(delayS[m] / Math.max(passed[m], 1), SLICE_S),
    );
    this.counted.forEach(({ routes }, i) => {
      const routedPerH = this.meanOverBlocks((block) => flowOn(routes, block.flows));
      const ratio = (routedPerH + 1) / (simulatedPerH[i] + 1);
      if (ratio < AIM.most) this.aims[i] = Math.max((this.aims[i] + ratio) / 2, AIM.least);
    });
    this.learnCapacities(traffic, this.blocks);
    this.refit(mayRepair);
  }

  private get busiest(): BlockFit {
    const total = ({ countsPerH }: BlockFit): number => sumOf(countsPerH, (perH) => perH ?? 0);
    return this.blocks.reduce((a, b) => (total(b) > total(a) ? b : a));
  }

  private withTrips(fitted: Trip[], startS: number, durationS: number): Scenario {
    const { streets, prior } = this;
    const trips = [...prior.timetabled.filter(({ departS }) => departS >= startS), ...fitted];
    const demand = { ...streets.demand, trips, flows: [], generated: [], scalings: [], reroutingShare: 0 };
    // The fitted trips already hold what a scaling did to the prior.
    const changes = streets.changes?.filter(({ kind }) => kind !== 'scale-demand');
    const undo = streets.undo && { ...streets.undo, scalings: [] };
    return { ...streets, demand, changes, undo, startS, durationS };
  }

  private refit(mayRepair: boolean): void {
    this.settle(SETTLINGS.later);
    if (mayRepair && this.repair()) this.settle(SETTLINGS.later);
  }

  private meanOverBlocks(value: (block: BlockFit) => number): number {
    return weightedMean(this.blocks, value, ({ fromS, toS }) => toS - fromS)!;
  }

  private warmUpS(): number {
    const { candidates } = this.prior;
    const firstS = freeLinkTimesS(this.compiled);
    const tripS = weightedMean(
      candidates,
      ({ journey, movements }) =>
        movements.reduce((sum, m) => sum + this.freeS[m], firstS[this.compiled.linkIndex.get(journey.from)!]),
      ({ weight }) => weight,
    );
    return (
      SLICE_S * Math.ceil(clamp(WARM_UP.meanTrips * (tripS ?? 0), WARM_UP.leastS, WARM_UP.mostS) / SLICE_S)
    );
  }

  private groupsAt({ turningPerH }: BlockFit): LaneGroup[] {
    return this.capacities.estimate(turningPerH, this.streets.signals, this.fills);
  }

  private settle(times = 1): void {
    for (let i = 0; i < times; i++) {
      if (this.groups.length > 0) this.retime();
      for (const block of this.blocks) block.settle((this.groups = this.groupsAt(block)), this.aims);
    }
  }

  private retime(): void {
    const { connectors, firstConnector } = this.compiled;
    const pressures = new Map<string, number>();
    for (const block of this.blocks) {
      for (const group of this.blocks.length > 1 ? this.groupsAt(block) : this.groups) {
        const load = loadOf(group, block.turningPerH);
        const pressure = load * portableExp(PRICE_PRESSURE * Math.min(block.balance.priceOf(group), 6));
        for (const m of group.movements) {
          const { signal, group: lights } = connectors[firstConnector[m]];
          const key = `${signal} ${lights}`;
          if (signal !== undefined && block.turningPerH[m] > 1)
            pressures.set(key, Math.max(pressures.get(key) ?? 0, pressure));
        }
      }
    }
    const signals = retimeGuessed(
      this.compiled,
      this.streets.signals,
      (signal, group) => FIRST_FILL * (pressures.get(`${signal} ${group}`) ?? 0),
    );
    this.streets = { ...this.streets, signals };
  }

  private learnCapacities(traffic: Traffic, blocks: readonly BlockFit[]): void {
    const { compiled, groups, streets } = this;
    const turningPerH = blocks.map((block) => block.turningPerH);
    correctFills(this.fills, { compiled, groups, signals: streets.signals, turningPerH }, traffic);
  }

  /** Adds a lane where a count cannot pass, and says whether it added any. */
  private repair(): boolean {
    if (!this.options.repair) return false;
    const widened = new Map<number, Repair>();
    for (const block of this.blocks) {
      this.counted.forEach(({ loop, routes }, i) => {
        const [routedPerH, countPerH] = [flowOn(routes, block.flows), block.countsPerH[i] ?? 0];
        if (routedPerH > countPerH || geh(routedPerH, countPerH) < SHORT_GEH) return;
        const group = narrowest(this.routes, block.balance, this.groups, routes);
        if (!group || widened.has(group.link) || !this.mayWiden(group.link)) return;
        for (const link of stretchAround(this.compiled, group.link, block.turningPerH)) {
          const { id, name, lanes } = this.compiled.links[link];
          const lanesBefore = this.repairs.find((one) => one.link === id)?.lanesBefore ?? lanes.length;
          if (this.mayWiden(link))
            widened.set(link, { link: id, name, lanesBefore, lanes: lanes.length + 1, detector: loop.id });
        }
      });
    }
    if (widened.size > 0) this.widen(widened);
    return widened.size > 0;
  }

  private mayWiden(link: number): boolean {
    const earlier = this.repairs.find((one) => one.link === this.compiled.links[link].id);
    return !earlier || earlier.lanes - earlier.lanesBefore < MOST_ADDED_LANES;
  }

  private widen(widened: Map<number, Repair>): void {
    const fresh = [...widened.values()];
    for (const link of widened.keys())
      this.fills[link] = Math.max(this.fills[link], (this.fills[link] + FIRST_FILL) / 2);
    this.repairs = [...this.repairs.filter(({ link }) => !fresh.some((one) => one.link === link)), ...fresh];
    this.streets = applyChanges({ ...this.given, signals: this.streets.signals }, changesOf(this.repairs));
    // More lanes leave the numbers of links and movements as they were.
    this.compiled = compileNetwork(this.streets.network);
    this.capacities = new Capacities(this.compiled, this.streets.model.id);
    this.groups = [];
  }
}

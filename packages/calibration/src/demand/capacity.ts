// What each approach can carry, by the Highway Capacity Manual's formulas. Runs then correct the estimate.
import { BRAKING_GAP_TIMES, GAP_TIMES, type GapTimes } from '@cellway/lanes';
import { portableExp, SECONDS_PER_HOUR } from '@cellway/base';
import type { CompiledNetwork, Connector } from '@cellway/network';
import { cycleS, isGreen, type Plan, type Signal } from '@cellway/signals';
import { sumOf } from '../counts/series.ts';

/** Movements that share some lanes of a link, and have no others. */
export interface LaneGroup {
  /** Its movements, joined by commas. */
  id: string;
  link: number;
  movements: number[];
  /** Per movement, the flow that would fill these lanes by itself. */
  capacitiesPerH: number[];
  /** Giving way or a guessed plan holds it up, so queues grow long before it is full. */
  isInterrupted: boolean;
}

const SATURATION_PER_H = { street: 1850, motorway: 2050 };
/** In a slow turn each car takes its own room and about a second. */
const FOLLOWING = { roomM: 7.5, headwayS: 1.25 };
const INTERRUPTED_PER_H = 1400;
/** Turns that wait in the junction leave at the end of green. */
const SNEAKERS_PER_CYCLE = 1.5;
/** Oncoming traffic comes as a platoon, whose gaps are fewer than those of random traffic. */
const PLATOONING = 1.3;
/** Green that is lost in starting, less amber that is used. */
const LOST_GREEN_S = 1;
const LEAST_PER_H = 60;

/** A real plan was timed for the real traffic, which is therefore likely to fill it. */
export function realSignalIds(signals: readonly Signal[]): Set<string | undefined> {
  return new Set(signals.filter(({ guessed }) => !guessed).map(({ id }) => id));
}

export function gapCapacityPerH(conflictingPerH: number, { criticalS, followUpS }: GapTimes): number {
  const perS = Math.max(conflictingPerH, 1) / SECONDS_PER_HOUR;
  return (SECONDS_PER_HOUR * perS * portableExp(-perS * criticalS)) / (1 - portableExp(-perS * followUpS));
}

/** The share of its lanes' time that a group's flows take. */
export function loadOf({ movements, capacitiesPerH }: LaneGroup, flowsPerH: ArrayLike<number>): number {
  return movements.reduce((load, m, i) => load + flowsPerH[m] / capacitiesPerH[i], 0);
}

function greenShare({ stages }: Plan, group: number): number {
  return (
    sumOf(stages, ({ state, durationS }) => (isGreen(state[group]) ? durationS : 0)) /
    sumOf(stages, (stage) => stage.durationS)
  );
}

export class Capacities {
  /** Per movement, those that it gives way to. */
  private readonly foes: number[][];
  private readonly groups: { link: number; movements: number[]; lanes: number; id: string }[] = [];

  private readonly gapTimes: typeof GAP_TIMES;

  constructor(
    private readonly compiled: CompiledNetwork,
    modelId: string,
  ) {
    this.gapTimes = modelId === 'street' ? BRAKING_GAP_TIMES : GAP_TIMES;
    const { firstConnector, junctions, junctionConnectors, firstJunctionConnector, movementFrom } = compiled;
    const movementOf = new Int32Array(compiled.connectors.length);
    movementFrom.forEach((_, m) => movementOf.fill(m, firstConnector[m], firstConnector[m + 1]));
    this.foes = Array.from(movementFrom, () => []);
    junctions.forEach(({ conflicts }, j) => {
      for (const { first, second, yields } of conflicts) {
        const [own, foe] = (yields === 'first' ? [first, second] : [second, first]).map(
          (c) => movementOf[junctionConnectors[firstJunctionConnector[j] + c]],
        );
        if (yields !== 'none' && movementFrom[own] !== movementFrom[foe] && !this.foes[own].includes(foe))
          this.foes[own].push(foe);
      }
    });
    compiled.links.forEach((_, link) => this.addGroups(link));
  }

  /** Giving way depends on the flows. `factors` correct each link. */
  estimate(flowsPerH: Float64Array, signals: readonly Signal[], factors: Float64Array): LaneGroup[] {
    const plans = new Map(signals.map(({ id, plan }) => [id, plan]));
    const real = realSignalIds(signals);
    const perLane = flowsPerH.map((_, m) =>
      Math.max(this.laneCapacityPerH(m, flowsPerH, plans), LEAST_PER_H),
    );
    return this.groups.map(({ id, link, movements, lanes }) => ({
      id,
      link,
      movements,
      capacitiesPerH: movements.map((m) => perLane[m] * lanes * factors[link]),
      isInterrupted:
        !real.has(this.connectorOf(movements[0]).signal) &&
        movements.some((m) => perLane[m] < INTERRUPTED_PER_H),
    }));
  }

  private connectorOf(movement: number): Connector {
    return this.compiled.connectors[this.compiled.firstConnector[movement]];
  }

  /** Lanes that merge in the junction, or that cars may not use, add nothing. */
  private addGroups(link: number): void {
    const { firstMovement, firstConnector, connectors, connectorAllow, links } = this.compiled;
    const uses = Array.from({ length: firstMovement[link + 1] - firstMovement[link] }, (_, i) => {
      const m = firstMovement[link] + i;
      const own = connectors.slice(firstConnector[m], firstConnector[m + 1]);
      const open = own.filter((_, k) => connectorAllow[firstConnector[m] + k] & 1);
      const used = open.length > 0 ? open : own;
      return { m, lanes: used.map((c) => c.fromLane), exits: new Set(used.map((c) => c.toLane)).size };
    });
    const seen = new Set<string>();
    const add = (members: typeof uses): void => {
      const movements = members.map(({ m }) => m);
      const id = movements.join();
      if (members.length === 0 || seen.has(id)) return;
      seen.add(id);
      const lanes = Math.min(
        new Set(members.flatMap((use) => use.lanes)).size,
        sumOf(members, (use) => use.exits),
      );
      this.groups.push({ id, link, movements, lanes });
    };
    for (const use of uses) if (use.exits < new Set(use.lanes).size) add([use]);
    for (let low = 0; low < links[link].lanes.length; low++)
      for (let high = low; high < links[link].lanes.length; high++)
        add(uses.filter(({ lanes }) => lanes.every((lane) => lane >= low && lane <= high)));
  }

  private laneCapacityPerH(m: number, flowsPerH: Float64Array, plans: Map<string, Plan>): number {
    const { signal, group = 0, speedLimitMs, stop } = this.connectorOf(m);
    const { roadClass } = this.compiled.links[this.compiled.movementFrom[m]];
    const headwayS = FOLLOWING.headwayS + FOLLOWING.roomM / speedLimitMs;
    const freePerH = Math.min(
      SECONDS_PER_HOUR / headwayS,
      SATURATION_PER_H[roadClass === 'motorway' ? 'motorway' : 'street'],
    );
    const plan = plans.get(signal ?? '');
    if (!plan) {
      if (this.foes[m].length === 0 && !stop) return freePerH;
      const times = this.gapTimes[stop ? 'stop-across' : 'give-way-kerbward'];
      return Math.min(
        gapCapacityPerH(
          sumOf(this.foes[m], (foe) => flowsPerH[foe]),
          times,
        ),
        freePerH,
      );
    }
    let [vehicles, wasOpposed] = [0, false];
    plan.stages.forEach(({ state, durationS }, i) => {
      if (!isGreen(state[group]) && state[group] !== 's') return;
      const opposingPerH = state[group] === 'G' ? 0 : this.opposingPerH(m, flowsPerH, plan, state);
      const isLast = !isGreen(plan.stages[(i + 1) % plan.stages.length].state[group]);
      const ratePerH =
        opposingPerH > 0 ? gapCapacityPerH(PLATOONING * opposingPerH, GAP_TIMES['opposed-turn']) : freePerH;
      vehicles += (ratePerH * Math.max(durationS - (isLast ? LOST_GREEN_S : 0), 0)) / SECONDS_PER_HOUR;
      wasOpposed ||= opposingPerH > 0;
    });
    const perH = ((vehicles + (wasOpposed ? SNEAKERS_PER_CYCLE : 0)) * SECONDS_PER_HOUR) / cycleS(plan);
    return Math.min(perH, freePerH);
  }

  /** The flow, while it is green, of the movements that this one gives way to. */
  private opposingPerH(m: number, flowsPerH: Float64Array, plan: Plan, state: string): number {
    return sumOf(this.foes[m], (foe) => {
      const { group } = this.connectorOf(foe);
      if (group === undefined) return flowsPerH[foe];
      return isGreen(state[group]) ? flowsPerH[foe] / greenShare(plan, group) : 0;
    });
  }
}

// Greens for a guessed plan: those with the least delay by the Highway Capacity Manual's formula.
import { SECONDS_PER_HOUR, sum } from '@cellway/base';
import type { Flow } from '@cellway/demand';
import { signalDelayS } from '@cellway/measures';
import { type Connector, groupBy, type Network, turnKey } from '@cellway/network';
import { type Crossing, isGreen, phasesOf, type Signal, withGreens } from '@cellway/signals';
import { crossingsOf } from '../file/movements.ts';

const SATURATION_PER_H = { straight: 1800, turn: 1550 };
/** A turn that gives way passes this many with nobody against it, and two fewer for each that is. */
const PERMITTED_PER_H = 1400;
/** Those who wait inside the junction, and leave as the green ends. */
const SNEAKERS_PER_CYCLE = 1.5;
/** The busiest quarter of an hour is about this much above the mean. */
const PEAKING = 1.1;
const CYCLE_S = { least: 50, most: 150 };
const BALANCING_ROUNDS = 20;

interface Load {
  perHour: number;
  /** Per phase, what the lane passes in an hour of that green. */
  ratesPerH: number[];
  sneaks: boolean;
}

const surveyed = new WeakMap<Network, Map<string, Crossing>>();

/** Per connector. A turn's traffic spreads over its lanes until they are equally busy. */
function connectorFlows(connectors: readonly Connector[], flows: readonly Flow[], factor: number): number[] {
  const byTurn = groupBy(connectors.keys(), (c) => [turnKey(connectors[c])]);
  const entries = new Set(connectors.map(({ fromLink }) => fromLink));
  const spanS = Math.max(...flows.map((flow) => flow.endS)) - Math.min(...flows.map((flow) => flow.beginS));
  const perHour = connectors.map(() => 0);
  for (const { journeys, beginS, endS, perHour: rate } of flows) {
    const scale = (factor * rate * (endS - beginS)) / spanS / sum(journeys.map(({ weight }) => weight));
    for (const { journey, weight } of journeys) {
      journey.route?.forEach((fromLink, i, route) => {
        const own = entries.has(fromLink) && byTurn.get(turnKey({ fromLink, toLink: route[i + 1] }));
        for (const c of own || []) perHour[c] += (scale * weight) / (own as number[]).length;
      });
    }
  }
  const inLane = ({ fromLink, fromLane }: Connector): number =>
    sum(perHour.filter((_, c) => connectors[c].fromLink === fromLink && connectors[c].fromLane === fromLane));
  for (let round = 0; round < BALANCING_ROUNDS; round++) {
    for (const own of byTurn.values()) {
      const total = sum(own.map((c) => perHour[c]));
      const weights = own.map((c) => perHour[c] / inLane(connectors[c]));
      if (total > 0) own.forEach((c, i) => (perHour[c] = (total * weights[i]) / sum(weights)));
    }
  }
  return perHour;
}

function laneLoads({ connectors, conflicts }: Crossing, perHour: number[], states: string[]): Load[] {
  const ratePerH = (c: number, state: string): number => {
    const letter = state[connectors[c].group!];
    if (!isGreen(letter)) return 0;
    const free = SATURATION_PER_H[connectors[c].turn === 'straight' ? 'straight' : 'turn'];
    const foes = conflicts
      .filter((conflict) => conflict.yields !== 'none' && conflict[conflict.yields] === c)
      .map(({ first, second }) => first + second - c)
      .filter((foe) => isGreen(state[connectors[foe].group!]));
    if (letter === 'G' || foes.length === 0) return free;
    return Math.max(PERMITTED_PER_H - 2 * sum(foes.map((foe) => perHour[foe])), 100);
  };
  const used = [...connectors.keys()].filter((c) => perHour[c] > 0);
  const lanes = groupBy(used, (c) => [`${connectors[c].fromLane} ${connectors[c].fromLink}`]);
  return Array.from(lanes.values(), (own) => {
    const total = sum(own.map((c) => perHour[c]));
    return {
      perHour: total * PEAKING,
      ratesPerH: states.map((state) => total / sum(own.map((c) => perHour[c] / ratePerH(c, state)))),
      sneaks: own.some((c) => connectors[c].waitAtM !== undefined),
    };
  });
}

function totalDelayS(loads: readonly Load[], greensS: readonly number[], lostS: number): number {
  const cycleS = lostS + sum(greensS);
  const delaysS = loads.map(({ perHour, ratesPerH, sneaks }) => {
    const passed = sum(greensS.map((greenS, p) => greenS * ratesPerH[p]));
    const capacityPerH = Math.max(
      (passed + (sneaks ? SNEAKERS_PER_CYCLE * SECONDS_PER_HOUR : 0)) / cycleS,
      1,
    );
    const greenShare = sum(greensS.filter((_, p) => ratesPerH[p] > 0)) / cycleS;
    return perHour * signalDelayS({ perHour, capacityPerH, cycleS, greenShare, periodH: 1 });
  });
  return sum(delaysS);
}

/** Moves a second to, from or between phases for as long as that helps. */
function descend(start: number[], cost: (greensS: number[]) => number): number[] {
  const places = [-1, ...start.keys()];
  for (let best = start; ;) {
    const near = places.flatMap((from) =>
      places.map((to) => best.map((greenS, p) => greenS + Number(p === to) - Number(p === from))),
    );
    const costs = near.map(cost);
    const least = Math.min(...costs);
    if (!(least < cost(best))) return best;
    best = near[costs.indexOf(least)];
  }
}

/** The signal as it is where no routed flow passes it, or a controller of its own times it. */
export function timeFromFlows(
  network: Network,
  signal: Signal,
  flows: readonly Flow[],
  factor: number,
): Signal {
  if (!surveyed.has(network)) surveyed.set(network, crossingsOf(network));
  const [crossing, phases] = [surveyed.get(network)!.get(signal.id), phasesOf(signal.plan)];
  if (!crossing || signal.controller !== undefined || phases.filter((one) => !one.isWalk).length < 2)
    return signal;
  const states = phases.map(({ state }) => state);
  const loads = laneLoads(crossing, connectorFlows(crossing.connectors, flows, factor), states);
  if (loads.length === 0) return signal;
  const lostS = sum(phases.map(({ intergreenS }) => intergreenS));
  const leastS = phases.map(({ minS }) => Math.ceil(minS));
  const spareS = Math.max(Math.ceil((CYCLE_S.least - lostS - sum(leastS)) / phases.length), 0);
  const start = leastS.map((greenS) => greenS + spareS);
  const mostS = Math.max(CYCLE_S.most, lostS + sum(start));
  const greensS = descend(start, (tried) => {
    const cycleS = lostS + sum(tried);
    const fits =
      cycleS >= CYCLE_S.least && cycleS <= mostS && tried.every((greenS, p) => greenS >= leastS[p]);
    return fits ? totalDelayS(loads, tried, lostS) : Infinity;
  });
  return { ...signal, plan: withGreens(signal.plan, greensS) };
}

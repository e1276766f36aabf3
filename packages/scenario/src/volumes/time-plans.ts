// Greens for a guessed plan: those with the least delay by the Highway Capacity Manual's formula.
import { SECONDS_PER_HOUR, sum } from '@cellway/base';
import type { Flow } from '@cellway/demand';
import { signalDelayS } from '@cellway/measures';
import { type Connector, groupBy, type Network, turnKey } from '@cellway/network';
import { type Crossing, isGreen, phasesOf, type Signal, withGreens } from '@cellway/signals';
import { crossingsOf } from '../file/movements.ts';

const SATURATION_PER_H = { straight: 1800, turn: 1550 };
/** A turn that gives way passes this many with nobody against it, and half as many against the second figure. */
const PERMITTED_PER_H = 1400;
const HALVING_PER_H = 750;
/** Those who wait inside the junction, and leave as the green ends. */
const SNEAKERS_PER_CYCLE = 1.5;

const CYCLE_S = { least: 50, most: 150 };
const BALANCING_ROUNDS = 20;

/** What a connector passes in an hour of one phase's green. */
type Rate = (greenS: number, cycleS: number) => number;

interface Load {
  perHour: number;
  rates: Rate[];
}

const surveyed = new WeakMap<Network, Map<string, Crossing>>();

/** Per connector. A turn's traffic spreads over its lanes until they are equally busy. */
function connectorFlows(connectors: readonly Connector[], flows: readonly Flow[], factor: number): number[] {
  const byTurn = groupBy(connectors.keys(), (c) => [turnKey(connectors[c])]);
  const entries = new Set(connectors.map(({ fromLink }) => fromLink));
  const perHour = connectors.map(() => 0);
  // The parts of a profile share their journeys, and the busiest part is designed for.
  for (const [journeys, parts] of groupBy(flows, (flow) => [flow.journeys])) {
    const scale =
      (factor * Math.max(...parts.map((part) => part.perHour))) / sum(journeys.map(({ weight }) => weight));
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

/** Per phase. One that gives way finds gaps only once the queue against it has cleared. */
function ratesOf(
  { connectors, conflicts }: Crossing,
  c: number,
  perHour: number[],
  states: string[],
): Rate[] {
  const free = SATURATION_PER_H[connectors[c].turn === 'straight' ? 'straight' : 'turn'];
  const foes = conflicts
    .filter((conflict) => conflict.yields !== 'none' && conflict[conflict.yields] === c)
    .map(({ first, second }) => first + second - c);
  return states.map((state) => {
    const letter = state[connectors[c].group!];
    const against = foes.filter((foe) => isGreen(state[connectors[foe].group!])).map((foe) => perHour[foe]);
    if (letter !== 'g' || against.length === 0) return () => (isGreen(letter) ? free : 0);
    const load = Math.min(Math.max(...against) / SATURATION_PER_H.straight, 0.99);
    const inGapsPerH = PERMITTED_PER_H / (1 + sum(against) / HALVING_PER_H);
    return (greenS, cycleS) => {
      const openS = Math.max(greenS - ((cycleS - greenS) * load) / (1 - load), 0);
      return (openS * inGapsPerH + SNEAKERS_PER_CYCLE * SECONDS_PER_HOUR) / greenS;
    };
  });
}

function laneLoads(crossing: Crossing, perHour: number[], states: string[]): Load[][] {
  const { connectors } = crossing;
  const used = [...connectors.keys()].filter((c) => perHour[c] > 0);
  const lanes = groupBy(used, (c) => [`${connectors[c].fromLane} ${connectors[c].fromLink}`]);
  return Array.from(lanes.values(), (own) =>
    own.map((c) => ({ perHour: perHour[c], rates: ratesOf(crossing, c, perHour, states) })),
  );
}

function totalDelayS(lanes: readonly Load[][], greensS: readonly number[], lostS: number): number {
  const cycleS = lostS + sum(greensS);
  const delaysS = lanes.map((loads) => {
    const perHour = sum(loads.map((load) => load.perHour));
    // A lane moves only while all its turns may, and each takes its own time.
    const ratesPerH = greensS.map(
      (greenS, p) => perHour / sum(loads.map((load) => load.perHour / load.rates[p](greenS, cycleS))),
    );
    const capacityPerH = Math.max(sum(greensS.map((greenS, p) => greenS * ratesPerH[p])) / cycleS, 1);
    const greenShare = sum(greensS.filter((_, p) => ratesPerH[p] > 0)) / cycleS;
    return perHour * signalDelayS({ perHour, capacityPerH, cycleS, greenShare, periodH: 0.5 });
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
  const leastS = phases.map(({ minS }) => Math.max(Math.ceil(minS), 1));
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

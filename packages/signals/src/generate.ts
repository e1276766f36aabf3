// Fixed-time plans for a map that says where the lights are, but not how they are timed.
import {
  areOpposing,
  type Junction,
  junctionsOf,
  LANE_WIDTH_M,
  type Link,
  linksInto,
  type Network,
  ROAD_CLASSES,
} from '@cellway/network';
import { intergreenFor, stateOf, withIntergreens } from './compose.ts';
import type { Plan, Signal, Stage } from './signal.ts';
import { walkS } from './timing.ts';
import { kerbTurns, withTurnOnRed } from './turn-on-red.ts';

const TWO_PHASE_CYCLE_S = 60;
const LONG_CYCLE_S = 90;
const CROSSING_GREEN_S = 45;
const TURN_GREEN_S = 6;
/** A wider road is walked in two goes, with an island between. */
const WIDEST_WALK_LANES = 4;

function conflictBetween({ connectors, conflicts }: Junction, a: Link, b: Link): boolean {
  return conflicts.some(({ first, second }) => {
    const pair = [connectors[first].fromLink, connectors[second].fromLink];
    return pair.includes(a.id) && pair.includes(b.id);
  });
}

function weightOf(link: Link): number {
  return Math.sqrt(link.lanes.length) * (ROAD_CLASSES.length - ROAD_CLASSES.indexOf(link.roadClass));
}

/** Approaches go together where they face each other or never meet. */
function shareGreens(junction: Junction, approaches: readonly Link[]): Link[][] {
  const phases: Link[][] = [];
  for (const link of approaches.toSorted((a, b) => weightOf(b) - weightOf(a))) {
    const fits = (other: Link): boolean =>
      areOpposing(link, other) || !conflictBetween(junction, link, other);
    const phase = phases.find((members) => members.every(fits));
    if (phase) phase.push(link);
    else phases.push([link]);
  }
  return phases;
}

function groupsFrom({ connectors }: Junction, links: readonly Link[]): Set<number> {
  return new Set(connectors.filter((c) => links.some(({ id }) => id === c.fromLink)).map((c) => c.group!));
}

/** Turns that have a lane to themselves and face two or more: they find too few gaps, and get an arrow. */
function arrowGroups({ connectors }: Junction, links: readonly Link[]): Set<number> {
  const lanesAhead = (link: Link): number =>
    new Set(connectors.filter((c) => c.fromLink === link.id && c.turn === 'straight').map((c) => c.fromLane))
      .size;
  const turns = connectors.filter(
    (turn) =>
      turn.waitAtM !== undefined &&
      links.some(({ id }) => id === turn.fromLink) &&
      links.some((link) => link.id !== turn.fromLink && lanesAhead(link) >= 2) &&
      !connectors.some(
        (c) => c.fromLink === turn.fromLink && c.fromLane === turn.fromLane && c.turn === 'straight',
      ),
  );
  return new Set(turns.map((turn) => turn.group!));
}

function walkAcrossS(network: Network, links: readonly Link[]): number {
  const lanes = links.map(
    (link) =>
      link.lanes.length + (link.reverse ? network.graph.getEdgeAttributes(link.reverse).lanes.length : 0),
  );
  return walkS(Math.min(Math.max(...lanes), WIDEST_WALK_LANES) * LANE_WIDTH_M);
}

function greenStages(network: Network, junction: Junction, approaches: Link[], changeS: number): Stage[] {
  const phases = shareGreens(junction, approaches);
  if (phases.length === 1) {
    const state = stateOf(junction, groupsFrom(junction, approaches));
    return [
      { state, durationS: CROSSING_GREEN_S },
      { state: 'r'.repeat(state.length), durationS: walkAcrossS(network, approaches) },
    ];
  }
  const arrows = phases.map((links) => arrowGroups(junction, links));
  const arrowCount = arrows.filter((groups) => groups.size > 0).length;
  const cycleS = phases.length + arrowCount === 2 ? TWO_PHASE_CYCLE_S : LONG_CYCLE_S;
  const sharedS = cycleS - phases.length * changeS - arrowCount * (TURN_GREEN_S + changeS);
  const weights = phases.map((links) => Math.max(...links.map(weightOf)));
  const totalWeight = weights.reduce((sum, weight) => sum + weight);
  return phases.flatMap((links, i) => {
    // People walk beside this traffic, across the other roads.
    const minS = walkAcrossS(
      network,
      approaches.filter((link) => !links.includes(link)),
    );
    const durationS = Math.max(Math.round((sharedS * weights[i]) / totalWeight), minS);
    const main = { state: stateOf(junction, groupsFrom(junction, links)), durationS, minS };
    return arrows[i].size > 0
      ? [main, { state: stateOf(junction, arrows[i]), durationS: TURN_GREEN_S }]
      : [main];
  });
}

export function generatePlan(network: Network, junction: Junction): Plan {
  const { connectors } = junction;
  const approaches = linksInto(network, junction.id).filter(({ id }) =>
    connectors.some((c) => c.fromLink === id),
  );
  const speedMs = Math.max(...approaches.map((link) => link.speedLimitMs));
  const intergreen = intergreenFor(connectors, speedMs);
  const greens = greenStages(network, junction, approaches, intergreen.amberS + intergreen.allRedS);
  const plan = { offsetS: 0, stages: withIntergreens(greens, intergreen) };
  return network.turnOnRed ? withTurnOnRed(plan, kerbTurns(junction, network.drivingSide)) : plan;
}

/** A plan for each junction whose own lights have none among `given`. */
export function generateSignals(network: Network, given: readonly Signal[] = []): Signal[] {
  const planned = new Set(given.map((signal) => signal.id));
  return junctionsOf(network)
    .filter(({ id, connectors }) => !planned.has(id) && connectors[0]?.signal === id)
    .map((junction) => ({ id: junction.id, plan: generatePlan(network, junction), guessed: true }));
}

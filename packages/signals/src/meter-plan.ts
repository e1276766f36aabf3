// The lights of a ramp meter: one green and one red for the ramp, and none but green for the main road.
import { isMainRoad, type Junction, linksInto, type Network } from '@cellway/network';
import { stateOf } from './compose.ts';
import type { Plan } from './signal.ts';

const GREEN = { durationS: 12, minS: 2 };
const AMBER = { durationS: 3 };
/** In the plan it is longer than any clearance, and so counts as a phase. */
const RED = { durationS: 6, minS: 1 };

/** The ramps among a junction's approaches, if all the others are a motorway's main road. */
export function joiningRamps(network: Network, junction: Junction): string[] {
  const approaches = linksInto(network, junction.id);
  const others = approaches.filter(({ ramp }) => !ramp);
  return others.length > 0 && others.every(isMainRoad)
    ? approaches.filter(({ ramp }) => ramp).map(({ id }) => id)
    : [];
}

export function meterPlan(junction: Junction, ramps: readonly string[]): Plan {
  const { connectors } = junction;
  const held = new Set(connectors.filter(({ fromLink }) => ramps.includes(fromLink)).map((c) => c.group));
  const state = stateOf(junction, new Set(connectors.map((c) => c.group!)));
  const showing = (aspect: string): string =>
    [...state].map((letter, group) => (held.has(group) ? aspect : letter)).join('');
  return {
    offsetS: 0,
    stages: [
      { state, ...GREEN },
      { state: showing('y'), ...AMBER },
      { state: showing('r'), ...RED },
    ],
  };
}

// Fixed-time plans for a map that says where the lights are, but not how they are timed.
import { groupBy, type Junction, junctionsOf, type Network } from '@cellway/network';
import { type Crossing, crossingAt, intergreenFor, stateOf, withIntergreens } from './compose.ts';
import { type Arm, armsOf, groupsFrom } from './generated/arms.ts';
import { joinedGreens } from './generated/joined.ts';
import { singleGreens } from './generated/single.ts';
import { timedStages, walkAcrossS } from './generated/splits.ts';
import { joiningRamps, meterPlan } from './meter-plan.ts';
import type { Plan, Signal, Stage } from './signal.ts';
import { kerbTurns, withTurnOnRed } from './turn-on-red.ts';

const CROSSING_GREEN_S = 45;

/** Where no traffic meets other traffic, the lights are there for people to cross. */
function crossingStages(network: Network, crossing: Crossing, arms: readonly Arm[]): Stage[] {
  const state = stateOf(crossing, groupsFrom(arms));
  return [
    { state, durationS: CROSSING_GREEN_S },
    { state: 'r'.repeat(state.length), durationS: walkAcrossS(network, arms) },
  ];
}

function planFor(network: Network, junctions: readonly Junction[], signal: string): Plan {
  const ramps = junctions.length === 1 ? joiningRamps(network, junctions[0]) : [];
  if (ramps.length > 0) return meterPlan(junctions[0], ramps);
  const crossing = crossingAt(junctions, signal);
  const arms = junctions.flatMap((junction) => armsOf(network, junction));
  const speedMs = Math.max(...arms.flatMap(({ links }) => links.map((link) => link.speedLimitMs)));
  const intergreen = intergreenFor(crossing.connectors, speedMs);
  const changeS = intergreen.amberS + intergreen.allRedS;
  const greens =
    junctions.length > 1
      ? joinedGreens(network, crossing, arms, intergreen.allRedS)
      : singleGreens(crossing, arms);
  const stages =
    greens.length > 1
      ? timedStages(network, crossing, greens, changeS)
      : crossingStages(network, crossing, arms);
  const plan = { offsetS: 0, stages: withIntergreens(stages, intergreen) };
  return network.turnOnRed ? withTurnOnRed(plan, kerbTurns(crossing, network.drivingSide)) : plan;
}

function signalOf({ connectors }: Junction): string | undefined {
  return connectors.find(({ signal }) => signal !== undefined)?.signal;
}

/** The plan of a junction's lights, and of all others that its controller runs. */
export function generatePlan(network: Network, junction: Junction): Plan {
  const signal = signalOf(junction)!;
  return planFor(
    network,
    signal === junction.id ? [junction] : junctionsOf(network).filter((other) => signalOf(other) === signal),
    signal,
  );
}

/** A plan for each signal that has none among `given`. */
export function generateSignals(network: Network, given: readonly Signal[] = []): Signal[] {
  const planned = new Set(given.map((signal) => signal.id));
  const unplanned = groupBy(junctionsOf(network), (junction) => {
    const signal = signalOf(junction);
    return signal === undefined || planned.has(signal) ? [] : [signal];
  });
  return Array.from(unplanned, ([id, junctions]) => ({
    id,
    plan: planFor(network, junctions, id),
    guessed: true,
  }));
}

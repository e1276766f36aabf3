import { busyTripsPerHour, createDemand, type Demand, type TurningVolumes } from '@cellway/demand';
import type { MeasurePlan } from '@cellway/measures';
import { DEFAULT_MODEL, type Setup } from '@cellway/engine';
import { countOf, type Notice, SECONDS_PER_HOUR } from '@cellway/base';
import type { Network } from '@cellway/network';
import { generateSignals } from '@cellway/signals';
import type { CalibrationRecord } from './calibration.ts';
import type { Change, Undo } from './changes/change.ts';

/** All that a run needs but its seed. Treat it as fixed: a change is a copy, as in `{ ...scenario, model }`. */
export interface Scenario extends Setup {
  name: string;
  /** `2006-10-03`. */
  date?: string;
  /** Absent where a run goes on until the last arrival. */
  durationS?: number;
  measures?: MeasurePlan;
  /** What was dropped, guessed or repaired on the way here. */
  notices: Notice[];
  /** The volumes that its flows were made from, before any growth. `withTurningVolumes` sets them. */
  turning?: TurningVolumes;
  /** The text of the UTDF file that it came from. Export writes into it, and so keeps what is not simulated. */
  utdf?: string;
  calibration?: CalibrationRecord;
  /** The what-ifs that are already part of it. `applyChanges` keeps these two. */
  changes?: Change[];
  undo?: Undo;
}

function generatedDemand(count: number, startS: number): Demand {
  return createDemand({
    generated: [{ count, beginS: startS, endS: startS + SECONDS_PER_HOUR, type: 'town' }],
  });
}

/** An hour on a network, with made-up signal plans and trips wherever `parts` has none. */
export function createScenario(name: string, network: Network, parts: Partial<Scenario> = {}): Scenario {
  const startS = parts.startS ?? 0;
  return {
    name,
    network,
    startS,
    durationS: SECONDS_PER_HOUR,
    model: DEFAULT_MODEL,
    detectors: [],
    restrictions: [],
    notices: [],
    ...parts,
    demand: parts.demand ?? generatedDemand(busyTripsPerHour(network), startS),
    signals: parts.signals ?? generateSignals(network),
  };
}

/** The scenario with this many generated trips in its first hour, in place of its demand. */
export function withTrips(scenario: Scenario, count: number): Scenario {
  const { reroutingShare, scalings, maxDepartDelayS, diversions } = scenario.demand;
  // A diversion for certain types goes with those types.
  const kept = {
    reroutingShare,
    scalings,
    maxDepartDelayS,
    diversions: diversions?.filter(({ types }) => !types),
  };
  return { ...scenario, demand: { ...generatedDemand(count, scenario.startS), ...kept } };
}

/** In words, what in the scenario is made up. */
export function assumptionsOf({ demand, signals, network, turning, changes }: Scenario): string[] {
  const trips = demand.generated.reduce((sum, { count, matrix }) => sum + (matrix ? 0 : count), 0);
  const guessed = signals.filter((signal) => signal.guessed).length;
  return [
    trips > 0 &&
      `${countOf(trips, 'trip')} ${trips === 1 ? 'is' : 'are'} generated from the streets, not measured.`,
    guessed > 0 &&
      `${countOf(guessed, 'signal plan')} ${guessed === 1 ? 'is' : 'are'} generated, not the real timings.`,
    turning?.volumes.some((volume) => volume.predicted) === true &&
      'Junctions with no counts have volumes that are predicted from their neighbours.',
    !turning &&
      changes?.some((change) => change.kind === 'growth') === true &&
      'The growth has no effect, as it applies to turning volumes and there are none.',
    !network.projection && 'The network has no place on Earth, and is drawn around longitude 0, latitude 0.',
  ].filter((line) => line !== false);
}

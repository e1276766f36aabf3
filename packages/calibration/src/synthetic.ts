// Counts that are made up by simulating a demand and link speeds that the scenario does not know.
import { createDemand, type Trip } from '@cellway/demand';
import { Roads, Simulation } from '@cellway/engine';
import type { Count, CountSet } from '@cellway/formats';
import { Purpose, round, SECONDS_PER_HOUR, uniformStream } from '@cellway/base';
import { classMask, linksOf } from '@cellway/network';
import type { Scenario } from '@cellway/scenario';
import { sumOf } from './counts/series.ts';
import { type LinkChanges, withLinkChanges } from './links/link-speeds.ts';

const INTERVAL_S = 900;
const WARM_UP_S = 1800;
/** Of the scenario's own trips, in each quarter of an hour from the warm-up on. */
const PROFILE = [0.6, 0.7, 0.85, 1.05, 1.1, 0.9];
/** The morning's tide: this share of the trips that head west are turned away. */
const AGAINST_THE_TIDE = 0.45;
const PRIMARY_SPEED_SHARE = 0.8;
const SEED = 2718;

function hiddenTrips(scenario: Scenario, roads: Roads, startS: number): Trip[] {
  const { graph } = scenario.network;
  const random = uniformStream(SEED, Purpose.Demand);
  const perInterval =
    (sumOf(scenario.demand.generated, ({ count }) => count) * INTERVAL_S) / SECONDS_PER_HOUR;
  const eastM = (link: string): number => graph.getEdgeAttribute(link, 'shape')[0][0];
  const trips: Trip[] = [];
  PROFILE.forEach((share, i) => {
    for (let made = 0; made < share * perInterval; made++) {
      const journey = roads.gravity.draw(classMask('car'), random)!;
      if (eastM(journey.to) < eastM(journey.from) && random() < AGAINST_THE_TIDE) continue;
      trips.push({
        id: `hidden${trips.length}`,
        departS: startS + INTERVAL_S * (i + random()),
        type: 'car',
        journey,
      });
    }
  });
  return trips;
}

/** A scenario with generated trips, given a tide, a peak, and slower traffic on its primary roads. */
export function hiddenTruth(scenario: Scenario): Scenario {
  const startS = scenario.startS - WARM_UP_S;
  const slow: LinkChanges = {};
  for (const { id, roadClass, speedLimitMs } of linksOf(scenario.network))
    if (roadClass === 'primary') slow[id] = { freeSpeedMs: round(PRIMARY_SPEED_SHARE * speedLimitMs, 2) };
  return {
    ...withLinkChanges(scenario, slow),
    demand: createDemand({ trips: hiddenTrips(scenario, new Roads(scenario.network), startS) }),
    detectors: scenario.detectors.map((detector) => ({ ...detector, intervalS: INTERVAL_S })),
    startS,
    durationS: PROFILE.length * INTERVAL_S,
  };
}

/** What a scenario's detectors count in one run. */
export function simulatedCounts(scenario: Scenario): CountSet {
  const read = new Simulation(scenario, { seed: SEED }).runFor(scenario.durationS).detectorCounts();
  const counts = read.map(({ detector, startS, durationS, count, speedKmh, occupancy }): Count => {
    return {
      detector,
      startS,
      minutes: durationS / 60,
      count,
      speedKmh: speedKmh && round(speedKmh, 1),
      occupancy: round(occupancy, 4),
    };
  });
  return { counts: counts.sort((a, b) => Number(a.detector > b.detector) - Number(a.detector < b.detector)) };
}
